"""The proof for all t is held to the members themselves, and is attacked."""

import copy
import json
import random
from functools import cache
from itertools import combinations, repeat

import pytest
from family_support import certificate, expanded, first_failure, random_family, stored, written_out
from support import DATA, SHARED, lone_checker, needs_shared, run, spawn

import pyzrl
from pyzrl import rulesets
from pyzrl.checkers import all_members, families
from pyzrl.checkers import main as checker
from pyzrl.families import deciding
from pyzrl.families.certificate import family_lines, written_parts
from pyzrl.families.pair_types import Scheme, TypeGraph
from pyzrl.families.ranking import Ranking
from pyzrl.proofs.certifying import replay_own
from pyzrl.runtime.clock import Clock

FOLDER = DATA / "families"


def accepted(items):
    try:
        return checker.verify(map(json.dumps, items))
    except (checker.Invalid, checker.Unreadable):
        return None


@cache
def good_families():
    return [family for family in map(random_family, range(650)) if first_failure(family, 25) is None]


def neighbours(family):
    """The families that differ by an exchange of two cells."""
    cells, n = [entry for row in family.entries for entry in row], family.columns
    for p, q in combinations(range(len(cells)), 2):
        swapped = list(cells)
        swapped[p], swapped[q] = cells[q], cells[p]
        try:
            yield pyzrl.Family(swapped[k : k + n] for k in range(0, len(cells), n))
        except pyzrl.InputError:
            continue


@cache
def late_failures():
    """Mined by walking from one such family to the next."""
    found = {stored("fails_at_9"): 9, random_family(4724): 5, random_family(453): 4}
    for _ in range(2):
        for family in [other for known in sorted(found, key=found.get)[-3:] for other in neighbours(known)]:
            if family not in found and (t := first_failure(family, 14) or 0) >= 4:
                found[family] = t
    return dict(sorted(found.items(), key=lambda item: -item[1])[::6])


def test_the_papers_theorem(tmp_path):
    ran = run("check", "kt")
    assert ran.status == 0 and "limited, and meets the cell bound, so z_RL(m,5) = 3m + 5 for all m >= 12." in ran.out
    assert run("certify", "kt", "-o", tmp_path / "c").status == 0
    alone = spawn("python", "-I", "-S", "-O", lone_checker(tmp_path), tmp_path / "c")
    assert alone.status == 0 and "3m + 5 for all m >= 12" in alone.out and "Outside facts: none." in alone.out
    assert run("verify", tmp_path / "c", "--format", "json").json["from"] == 0
    assert "3m + 5 for all m >= 12" in run("audit", 12, "--format", "json").json["theorem"]


@pytest.mark.parametrize(
    ("name", "options", "status", "answer"),
    [
        ("kt", [], 0, (True, 0, None)),
        ("deep", [], 0, (True, 0, None)),
        ("parity", [], 0, (True, 0, None)),
        ("from_1", [], 1, (False, 1, 0)),
        ("from_1", ["--from", 1], 0, (True, 1, None)),
        ("kt", ["--from", 10**9], 0, (True, 10**9, None)),
        pytest.param("fails_at_9", [], 1, (False, None, 9), marks=pytest.mark.slow),
        pytest.param("fails_at_9", ["--from", 20], 1, (False, None, 20), marks=pytest.mark.slow),
        ("kt", ["--rules", "rw3"], 1, (False, None, 0)),
        ("kt", ["--rules", "signed"], 0, (True, 0, None)),
        ("from_1", ["--rules", "signed", "--from", 1], 0, (True, 1, None)),
        ("kt", ["--rules", "weak"], 1, (False, None, 0)),
    ],
)
def test_verdicts(name, options, status, answer):
    ran = run("check", FOLDER / f"{name}.family", *options, "--format", "json")
    assert (ran.status, (ran.json["admissible"], ran.json["from"], ran.json["counterexample"])) == (status, answer)
    assert ("z_RL(" in ran.json["conclusion"]) == (name == "kt" and status == 0)


@needs_shared
def test_a_lower_bound_is_no_equality():
    assert "z_RL(m,3) >= 2m for all m >= 4." in pyzrl.check(SHARED / "cases/families/lq_chain.family").conclusion


@pytest.mark.slow
def test_many_good_members_are_no_proof(monkeypatch, tmp_path):
    monkeypatch.setattr(deciding, "_MEMBERS", 8)
    monkeypatch.setattr(deciding, "_LADDER", deciding._LADDER[:2])
    ran = run("check", FOLDER / "fails_at_9.family")
    assert ran.status == 3 and "t = 0 to 8 are admissible" in ran.out and "of block j, for" in ran.out
    assert run("check", FOLDER / "fails_at_9.family", "--from", 10**9).status == 3
    assert run("certify", FOLDER / "fails_at_9.family", "-o", tmp_path / "c").status == 3
    assert not list(tmp_path.iterdir())


def test_a_family_that_fails_gets_its_members_certificate(tmp_path):
    assert run("certify", FOLDER / "fails_at_9.family", "-o", tmp_path / "c").status == 1
    assert pyzrl.verify(tmp_path / "c").statement.startswith("This 20 x 5 grid is not admissible")


@pytest.mark.parametrize("name", ["kt", "deep", "parity"])
@pytest.mark.slow
def test_expanded_to_members_small_and_large(name):
    items = certificate(stored(name))
    for t in [*range(items[0]["first"], 14), 31, 64]:
        result = checker.verify(expanded(items, t))
        assert result["admissible"] and len(result["grid"]) == stored(name).member(t).rows


@pytest.mark.parametrize("rules", ["rw3", "rw3plus"])
@pytest.mark.slow
def test_random_families_are_proved_and_expand(rules):
    good = [family for family in good_families() if first_failure(family, 25, rules) is None]
    assert len(good) > 80
    for k, family in enumerate(good):
        items = certificate(family, rules=rules, engine="native")
        for t in (items[0]["first"], items[0]["first"] + 2 + k % 14):
            assert checker.verify(expanded(items, t))["admissible"]


@pytest.mark.slow
def test_the_statement_is_true_of_the_members():
    for family in [stored("kt"), *good_families()[:40]]:
        statement = pyzrl.check(family, engine="native").conclusion
        formula = statement.partition("SOS rank ")[2].partition(",")[0]
        for grid in map(family.member, (0, 1, 30, 31)):
            product = formula.replace("m", "*m").replace("(*", "(").removeprefix("*")
            assert eval(product, {"m": grid.rows}) == grid.total
        results = [pyzrl.check(family.member(t), engine="native") for t in (30, 31, 32)]
        assert ("z_RL" in statement) == all(result.limited for result in results)
        assert ("cell bound" in statement) == all("meets the cell bound" in result.conclusion for result in results)


@pytest.mark.slow
def test_no_family_that_fails_late_is_proved():
    assert len(late_failures()) >= 15 and max(late_failures().values()) >= 9
    for family, t in late_failures().items():
        for depth, period in [(2, 1), (3, 1), (2, 2)]:
            assert len(
                Ranking(TypeGraph(family, rulesets.load().switched_on, Scheme(depth, period, t)), Clock(None)).left
            )
    for family, t in list(late_failures().items())[::4]:
        assert pyzrl.check(family, engine="native").counterexample == t


@pytest.mark.slow
def test_a_good_neighbours_certificate_does_not_fit():
    grafts = 0
    for family in late_failures():
        good = next((other for other in neighbours(family) if first_failure(other, 25) is None), None)
        if good:
            header, *rest = certificate(good, engine="native")
            types = [item for item in rest if "places" in item]
            for start in (0, header["first"]):  # the second leaves the types alone to do the harm
                forged = header | {"family": written_parts(family), "claim": {"admissible": True, "from": start}}
                assert not accepted([forged, *(types if start else rest)])
            grafts += 1
    assert grafts >= 5


def forgery(family, first):
    """A true proof of as many types as have one; every other type gets a step that applies, on one level."""
    graph = TypeGraph(family, rulesets.load().switched_on, Scheme(2, 1, first))
    ranking = Ranking(graph, Clock(None))
    left, top = ranking.left, int(ranking.level.max()) + 1
    ranking.level[left] = top
    return list(map(json.loads, family_lines(family, rulesets.load(), first, ranking, Clock(None)))), top


@pytest.mark.slow
def test_circular_steps_and_free_choices_of_rank_prove_nothing():
    rng = random.Random(0)
    for family, t in list(late_failures().items())[:4]:
        items, top = forgery(family, min(t, 5))
        with pytest.raises(checker.Invalid, match="rank does not fall"):
            checker.verify(map(json.dumps, items))
        for _ in range(25):
            forged = copy.deepcopy(items)
            forged[0]["inductions"].append({"level": top, "weights": [rng.randint(-9, 9) for _ in range(3)]})
            for item in (item for item in forged[1:] if item["level"] == top):
                item |= rng.choice([{}, {"rule": "saturation", "half": rng.randint(1, 2)}])
                item["offset"] = rng.randint(-20, 20)
            assert not accepted(forged)


def test_a_rank_that_falls_along_a_jump_between_the_ends_only_while_the_chain_is_short():
    """Every pair that is tried has a falling rank, so only the test on stretched pairs can refuse this."""
    header, *rest = certificate(stored("kt"))
    types = [item for item in rest if "places" in item]
    # The port P_t with a cell of the first block: its other half lies in the last block.
    jump = next(x for x in types if x["places"][0] == [13, 2] and x["gaps"] == [0, 1, 2] and x["rule"] == "transfer")
    (r, c), rank = jump["places"][1], {"level": max(item["level"] for item in types) + 1}
    target = next(x for x in types if x["places"] == [[r, c], [12, 1]] and x["gaps"] == [1, 2, 1])
    proof = all_members.FamilyProof
    family = families.Family(header["family"])
    scheme = proof(family, "rw3plus", header | {"inductions": [rank | {"weights": [0, 1, 0]}], "first": 4})
    for item in types:
        scheme.read_step(
            item | rank | {"rule": "saturation", "half": 1, "offset": 50}
            if item is jump
            else item | rank
            if item is target
            else item
        )
    places = (12 * 5 + 1, (r - 1) * 5 + c - 1)
    assert scheme.falls(places, (0, 1, 4)) > scheme.falls(places, (0, 1, 5)) > [0]
    scheme.short_gaps = lambda: iter([(0, 1, 4)])
    scheme.places_at = lambda gaps: [places]
    with pytest.raises(checker.Invalid, match="fall in rank changes"):
        scheme.check()


@pytest.mark.slow
def test_a_step_that_fits_only_some_pairs_of_its_type():
    """Saturation may lead from a capped gap to an exact one, and that premise counts too."""
    header, *rest = certificate(stored("kt"))
    used = 0
    for k, item in enumerate(rest):
        if item.get("gaps") == [2, 1, 2] and used < 25:
            late = [*rest[:k], item | {"level": 10**6}, *rest[k + 1 :]]
            if accepted([header, *late]):  # nothing leans on it
                assert checker.verify(expanded([header, *late], 9))
            else:
                used += 1
    assert used >= 5


def mutate(items, rng):
    header, step = items[0], rng.choice([item for item in items if "places" in item])
    parts = header["family"]
    cells = [(row, c) for part in parts.values() for row in part for c in range(len(row))]
    (row, c), (other, d) = rng.sample(cells, 2)
    match rng.randrange(10):
        case 0:
            row[c], other[d] = other[d], row[c]
        case 1:
            row[c] = {"*": ".", ".": "*"}.get(row[c], row[c])
        case 2:
            step |= {"rule": rng.choice(["line", "hole", "transfer", "complementary", "saturation", "odd"])}
            step["half"] = rng.randrange(4)
        case 3:
            step["level"] += rng.choice([-5, -1, 1, 100])
        case 4:
            step["offset"] = step.get("offset", 0) + rng.choice([-40, -1, 1, 40])
        case 5:
            rng.choice(header["inductions"] or [{"weights": [0] * 3}])["weights"][rng.randrange(3)] = rng.randint(
                -40, 40
            )
        case 6:
            header[rng.choice(["depth", "period", "first"])] += rng.choice([-1, 1])
        case 7:
            header["claim"]["from"] -= 1
        case 8:
            del items[rng.randrange(1, len(items))]
        case 9:
            where = rng.choice([step, header, header["claim"], parts])
            where[rng.choice(list(where))] = rng.choice([None, True, 1.0, "", [], [[]], [[1, 1], 2], {}, -1, "rw3"])
    return items


@pytest.mark.slow
def test_no_mutation_gets_a_false_claim_accepted():
    rng, outcomes = random.Random(0), []
    originals = [certificate(stored("from_1"), start=1), *map(certificate, good_families()[:12])]
    for original in map(json.dumps, originals):
        for _ in range(50):
            items = mutate(json.loads(original), rng)
            outcomes.append(result := accepted(items))
            for t in range(result["start"], 8) if result else ():
                grid = pyzrl.Grid(row for _, _, row in written_out(items[0]["family"], t))
                assert pyzrl.check(grid, rules=result["rules"], engine="native").admissible
            if result:
                assert checker.verify(expanded(items, 11))
    assert 0.03 < sum(map(bool, outcomes)) / len(outcomes) < 0.6


def test_from_takes_a_grid_with_the_index_i_for_a_family(tmp_path):
    ran = run("check", FOLDER / "block_only.family", "--from", 1, "--format", "json")
    assert (
        ran.json
        == run("check", FOLDER / "block_only.family", "--from", 1, "--format", "json", "--read-as", "family").json
    )
    assert ran.json["asked"] == 1 and run("check", "m12", "--from", 1).status == 2


def test_the_time_limit_reaches_into_the_tables_and_the_checker(monkeypatch):
    with pytest.raises(pyzrl.TimeLimit):
        TypeGraph(stored("kt"), rulesets.load().switched_on, Scheme(2, 1, 1), Clock(0))
    decision = deciding.Decision(stored("from_1"), rulesets.load(), 1, Clock(None))
    decision.decide()
    lines = list(decision.lines())
    monkeypatch.setattr(all_members.FamilyProof, "short_gaps", lambda self: repeat((0, 1, 4)))
    with pytest.raises(pyzrl.TimeLimit):
        replay_own(lines, clock=Clock(0.3))
