"""Values in Coq: what is stated, what is refused, and what Coq rejects although no check in Python has seen it."""

import json
from itertools import chain, repeat

import pytest
from support import DATA, run

from pyzrl.formal import exclusion
from pyzrl.formal.building import CLOSED
from pyzrl.formal.translating import lines_for_coq, translate
from pyzrl.proofs.certifying import replay
from pyzrl.runtime.errors import InputError, TooLarge


@pytest.fixture
def certificate(tmp_path):
    """certificate(m, n, ...) is the objects that `pyzrl value m n ... --certificate` writes."""

    def write(*arguments):
        ran = run("value", *arguments, "--jobs", 1, "--certificate", tmp_path / "value.jsonl")
        assert ran.status == 0, ran
        return [json.loads(line) for line in (tmp_path / "value.jsonl").read_text().splitlines()]

    return write


def lines(objects):
    return [json.dumps(line) for line in objects]


def with_key(key, objects):
    return [line for line in objects if key in line]


def assert_proves(coq, objects, statement):
    assert replay(lines(objects)).valid
    translation = translate(lines(objects))
    assert " ".join(translation.statement.split()) == statement
    built = coq(translation)
    assert built.returncode == 0 and CLOSED in built.stdout, built.stdout
    return translation


def assert_fails_in(module, coq, objects):
    """The checker computed false; it is not that the file was ill formed."""
    assert not replay(lines(objects)).valid
    built = coq(translate(lines(objects)))
    said = " ".join(built.stdout.split())
    assert built.returncode != 0 and CLOSED not in said
    assert f'File "./{module}.v"' in said and 'while it is expected to have type "check_' in said


@pytest.mark.slow
def test_a_wide_value_whose_exclusion_falls_into_several_files(coq, certificate, monkeypatch):
    monkeypatch.setattr(exclusion, "STEPS_IN_A_FILE", 400)
    assert "Part2" in assert_proves(coq, certificate(4, 5), "z_RL_is 4 5 13").modules


@pytest.mark.slow
def test_a_value_at_the_cell_bound_gives_z_2_too(coq, certificate):
    """z(10,6) = 22 is below m + C(n,2), so it takes the list of skeletons to show that the witness is limited."""
    assert_proves(coq, certificate(10, 6), "z_RL_is 10 6 41 /\\ z_2_is 10 6 41")


@pytest.mark.slow
def test_an_interval_up_to_the_cell_bound(coq, certificate):
    objects = certificate(5, 4)
    objects[0]["claim"]["upper"] = 15
    assert_proves(
        coq,
        objects[: objects.index({"end": True}) + 1],
        "(exists G : grid 5 4, limited G /\\ admissible G /\\ total_edges G = 13) /\\ "
        "(forall G : grid 5 4, limited G -> admissible G -> total_edges G <= 15)",
    )


@pytest.mark.slow
def test_an_exclusion_that_drops_a_branch(coq, certificate):
    objects = certificate(4, 4)
    steps, _ = with_key("proof", objects)[-1]["proof"]
    assert isinstance(steps.pop()[1], list)
    assert_fails_in("Part1", coq, objects)


@pytest.mark.slow
def test_a_list_that_drops_a_skeleton(coq, certificate):
    """The last skeleton goes with its exclusion, and the moves that led to it name the first."""
    objects = certificate(5, 4)
    level = with_key("classes", objects)[-1]
    level["classes"].pop()
    level["moves"] = [[k % len(level["classes"]), permutation] for k, permutation in level["moves"]]
    last_opening = max(k for k, line in enumerate(objects) if "symmetries" in line)
    assert_fails_in("SkeletonData", coq, objects[:last_opening])


@pytest.mark.parametrize(("rules", "named"), [("rw3", "an exclusion under rw3"), ("signed", "`signed`")])
def test_an_exclusion_under_other_rules_is_refused_from_its_first_line(rules, named, certificate):
    with pytest.raises(InputError, match=named):
        lines_for_coq(lines(certificate(4, 4, "--rules", rules))[:1])


def test_a_value_under_rw3_at_the_cell_bound_is_covered(certificate):
    written = lines_for_coq(lines(certificate(2, 2, "--rules", "rw3")))
    assert translate(written).statement == "z_RL_is 2 2 3 /\\ z_2_is 2 2 3"


def test_a_certificate_for_z_2_is_refused_by_name(tmp_path):
    ran = run("verify", DATA / "release-2baaf9d/value-z2.jsonl.gz", "--coq", tmp_path / "project")
    assert ran.status == 2 and "a certificate for z_2" in ran.err
    assert not (tmp_path / "project").exists()


def test_an_endless_exclusion_is_refused_with_the_limit(certificate):
    with pytest.raises(TooLarge, match="50,000,000 characters"):
        lines_for_coq(chain(lines(certificate(4, 4)), repeat(" " * 1_000_000)))
