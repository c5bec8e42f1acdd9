"""`value --parts-from`: the reducible parts of one search serve another, once the checker has seen them."""

import json
from zlib import crc32

import pytest
from support import run

import pyzrl
from pyzrl.discovery.upper_bounds import irreducible, parts

pytestmark = pytest.mark.slow


@pytest.fixture
def source(monkeypatch, tmp_path):
    """The state of 5x4. No part is stored, so that small shapes have some to learn."""
    monkeypatch.setattr(parts, "stored_parts", tuple)
    pyzrl.value(5, 4, number="z_2", jobs=1, state=tmp_path / "5x4.state")
    return tmp_path / "5x4.state"


def parts_of(state):
    records = (json.loads(line).get("learnt", {}) for line in state.read_text().splitlines())
    return [record for record in records if "grid" in record]


def rewrite_last_part(state, change):
    """With a checksum that fits, as if the file came from a faulty program."""
    lines = state.read_text().splitlines()
    last = max(k for k, line in enumerate(lines) if '"grid"' in line)
    record = json.loads(lines[last])
    del record["crc"]
    record["learnt"] = change(record["learnt"])
    lines[last] = json.dumps(record | {"crc": crc32(json.dumps(record, sort_keys=True).encode())})
    state.write_text("\n".join(lines) + "\n")


def test_carried_parts_are_not_learnt_again_and_reach_the_certificate(source, monkeypatch, tmp_path):
    monkeypatch.setattr(irreducible, "reducible_part", None)
    found = pyzrl.value(4, 5, number="z_2", jobs=1, parts_from=source, certificate=tmp_path / "c")
    assert found.upper == 13 and pyzrl.verify(tmp_path / "c").statement.startswith("z_2(4,5) = 13.")


@pytest.mark.parametrize(("shape", "number", "total"), [((6, 4), "z_2", 16), ((4, 4), "z_2A", 11)])
def test_another_shape_keeps_them_in_its_own_state(shape, number, total, source, tmp_path):
    source.write_text(before := source.read_text() + '{"problem": "torn')
    own = tmp_path / "own.state"
    command = ["value", *shape, "--number", number, "--jobs", 1, "--state", own, "--format", "json"]
    assert run(*command, "--parts-from", source, "--parts-from", source).json["upper"] == total
    assert source.read_text() == before
    source.write_text(before.removesuffix('{"problem": "torn'))
    assert parts_of(source) and all(parts_of(own).count(part) == 1 for part in parts_of(source))

    finished = own.read_text()
    for again in (["--parts-from", source], []):
        assert run(*command, *again).json["upper"] == total and own.read_text() == finished


@pytest.mark.parametrize(
    "change",
    [
        lambda part: {"grid": [["*", "a"], ["a", "."]], "edges": [[1, 1], [1, 2]], "squares": []},
        lambda part: {"grid": part["grid"]},
        lambda part: part | {"grid": 7},
        lambda part: part | {"grid": [[entry.replace("a", "aa") for entry in row] for row in part["grid"]]},
    ],
)
def test_a_part_that_is_not_proved_is_refused(change, source):
    count = len(parts_of(source))
    rewrite_last_part(source, change)
    ran = run("value", 6, 4, "--number", "z_2", "--parts-from", source)
    assert (ran.status, ran.out) == (2, "") and f"{source}: reducible part {count} is refused" in ran.err


def test_a_wrong_source_is_refused_before_anything_is_written(source, tmp_path):
    pyzrl.count(4, 4, total=10, state=tmp_path / "count.state")
    (tmp_path / "text").write_text("* *\n")
    rewrite_last_part(source, lambda part: 7)
    causes = {
        "missing": "no such file",
        ".": "ordinary file",
        "text": "not a pyzrl state file",
        "count.state": "has no reducible parts",
        source.name: "is damaged",
    }
    for name, cause in causes.items():
        ran = run("value", 6, 4, "--number", "z_2", "--parts-from", tmp_path / name, "--state", tmp_path / "new")
        assert ran.status == 2 and cause in ran.err and not (tmp_path / "new").exists()


@pytest.mark.parametrize("output", ["-o", "--state", "--certificate"])
def test_no_output_overwrites_the_source(output, source):
    before = source.read_text()
    ran = run("value", 6, 4, "--number", "z_2", "--parts-from", source, output, source)
    assert ran.status == 2 and "would overwrite" in ran.err and source.read_text() == before


@pytest.mark.parametrize("asked", [(6, 4), (10, 9, "--number", "z_2"), ("--skeleton", "m13", "--number", "z_2")])
def test_a_search_that_has_no_use_for_parts_says_so(asked, source):
    ran = run("value", *asked, "--parts-from", source)
    assert ran.status == 2 and "reducible parts" in ran.err
