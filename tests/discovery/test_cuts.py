"""The incremental cuts of the exclusion's search, against closures that are computed from nothing."""

import random
from itertools import combinations

import pytest

import pyzrl
from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.exclusion.tree import ExclusionTree


def allowed(skeleton, rules, assumed):
    search = ExclusionTree(skeleton, rules, len(assumed) + 1, assumed, (), [])._search
    partners, free = search.partners[len(assumed)], skeleton.free
    return {(free[i], free[j]) for i, j in combinations(range(len(free)), 2) if partners[i] >> j & 1}


@pytest.mark.parametrize("rules", ["rw3", "rw3plus", "signed"])
@pytest.mark.parametrize(("m", "n"), [(7, 4), (11, 4), (7, 7), (11, 7)])  # the last has more cells than a word has bits
@pytest.mark.slow
def test_a_two_edge_is_cut_if_it_leaves_one_unresolved_and_kept_if_it_is_accepted(rules, m, n):
    rng, skeleton, assumed = random.Random(m * n), skeletons(m, n)[0], []
    unresolved = 0
    while len(left := [p for p in skeleton.free if not any(p in pair for pair in assumed)]) >= 6:
        kept, pairs = allowed(skeleton, rules, assumed), list(combinations(left, 2))
        accepted = []
        for pair in rng.sample(pairs, min(len(pairs), 40 if len(left) < 16 else 5)):
            verdict = pyzrl.check(skeleton.grid([*assumed, pair]), rules=rules, engine="native")
            if verdict.admissible:
                assert pair in kept
                accepted.append(pair)
            elif verdict.unresolved:
                assert pair not in kept
                unresolved += 1
        if not accepted:
            break
        assumed.append(accepted[0])
    assert unresolved > 0
