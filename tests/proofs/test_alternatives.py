"""Every minimal derivation under `transfers` and `size`, against a literal listing of paths."""

from itertools import product

import pytest
from literal import Literal
from support import computed, grid_of, random_grid, run

import pyzrl


def paths(literal, x, y, measure):
    """The rectangles of each minimal path, by going down the literal costs."""
    cost = literal.costs()
    if measure == "transfers":
        cost = literal.costs(known=[edge for edge in literal.two if edge in cost])

    def below(pair, seen):
        other = literal.companion(pair)
        if other is None or pair in literal.two:
            yield ()
            return
        rectangle = tuple(tuple(sorted(line)) for line in zip(*pair, strict=True))
        if not other <= literal.label.keys():
            yield from [(rectangle,)] if cost[pair] == 1 else []
        elif cost[other] + 1 == cost[pair]:
            yield from ((rectangle, *rest) for rest in below(other, {other}))
        for swapped, edge in literal.swaps(pair):
            if swapped not in seen and edge in cost and cost[swapped] + cost[edge] == cost[pair]:
                yield from below(swapped, seen | {swapped})

    starts = [pair for pair in map(frozenset, product(literal.edges[x], literal.edges[y])) if pair in cost]
    least = min(cost[pair] for pair in starts)
    return {path for pair in starts if cost[pair] == least for path in below(pair, {pair})}


def path_of(proof):
    return tuple((step.rows, step.columns) for step in proof.path)


@pytest.mark.parametrize("measure", ["transfers", "size"])
@pytest.mark.parametrize("seed", [*range(5), *(pytest.param(k, marks=pytest.mark.slow) for k in range(5, 25))])
def test_the_alternatives_are_all_the_minimal_paths(seed, measure):
    grids = (random_grid(1000 * seed + k, 5) for k in range(999))
    grid = next(g for g in grids if min(g.rows, g.columns) > 3 and g.holes and g.two_edges > 3)
    literal = Literal(grid)
    proofs = [proof for proof in pyzrl.derive_all(grid, minimize=measure) if proof.certified]
    for own in sorted(proofs, key=lambda proof: len(proof.path))[-4:]:
        found = pyzrl.derive(*own.target, grid=grid, minimize=measure, alternatives=500)
        assert found.complete and found.alternatives[0] == own
        assert sorted(map(path_of, found.alternatives)) == sorted(paths(literal, *own.target, measure))
        for each in found.alternatives:
            assert each.cost == own.cost
            literal.replay(each.to_json(), list(literal.two.values()))


@pytest.mark.parametrize("measure", ["transfers", "size", "rectangles"])
def test_asking_for_fewer_gives_the_first_ones(measure):
    def ask(most):
        return pyzrl.derive("b_1", "b_2", grid=grid, minimize=measure, alternatives=most)

    grid = grid_of("1 . . . . / . 1 . . . / . . 2 . . / . . . 2 . / . . . . *")
    every = ask(99)
    assert len(every.alternatives) == 4 and every.complete and ask(4).complete
    assert every.alternatives[0] == ask(None)
    assert (ask(3).alternatives, ask(3).complete) == (every.alternatives[:3], False)
    assert "These are all 4 minimal derivations" in str(every) and "There are more than 3" in str(ask(3))


@pytest.mark.parametrize("measure", ["transfers", "size"])
def test_a_resolution_leans_only_on_those_before_it(measure):
    order = [proof.target[0] for proof in pyzrl.derive_all("m12", minimize=measure, resolutions=True)][:19]
    found = pyzrl.derive("b_19", minimize=measure, alternatives=50)
    assert found.complete and len(set(map(path_of, found.alternatives))) == len(found.alternatives)
    for each in found.alternatives:
        assert each.cost == found.cost
        Literal(found.grid).replay(each.to_json(), order[: order.index("b_19")])


def test_an_odd_walk_can_be_taken_both_ways():
    grid = computed("odd_4x4")
    own = next(proof for proof in pyzrl.derive_all(grid, rules="signed") if proof.ground.kind == "odd")
    found = pyzrl.derive(*own.target, grid=grid, rules="signed", alternatives=99)
    assert found.complete and path_of(own)[::-1] in set(map(path_of, found.alternatives))
    assert len(set(map(path_of, found.alternatives))) == len(found.alternatives)


def test_the_command_line():
    ran = run("derive", "b_1", "b_15", "--alternatives", 2, "--format", "json")
    assert ran.status == 0 and ran.json["alternatives"][0]["path"] == ran.json["path"] and "complete" in ran.json
    assert "at least 1" in run("derive", "b_1", "b_15", "--alternatives", 0).err
    assert "not with --all" in run("derive", "--all", "--grid", "m12", "--alternatives", 2).err
