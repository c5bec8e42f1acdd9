"""The checker's reading and bookkeeping against their plain definitions, and writing in batches."""

import json
import random
from io import StringIO
from itertools import combinations, product

import pytest
from support import run

import pyzrl
from pyzrl.checkers.admissible import PAGE, Proof
from pyzrl.checkers.grids import Grid
from pyzrl.checkers.reading import Invalid, Unreadable, parse_object
from pyzrl.proofs import certifying
from pyzrl.runtime.errors import Disagreement

SMALL = Grid([["*", "1"], ["1", "."]])


@pytest.mark.parametrize("body", ['{"a":[1,2]}', "{}", '{"a":1', '{"a":"b', "[]", "1", ""])
def test_a_line_is_read_as_json_reads_it(body):
    around = ["", " ", "\t\r\n", "\f", "\v", "\x1c", "\xa0", "\ufeff", "\0", ",", "}", "{}", "\n{}"]
    for before, after in product(around, repeat=2):
        line = before + body + after
        try:
            expected = json.loads(line)
        except ValueError:
            expected = None
        if isinstance(expected, dict):
            assert parse_object(line) == expected
        else:
            with pytest.raises(Unreadable):
                parse_object(line)


@pytest.mark.parametrize(
    ("reason", "cells"),
    [
        ("whole numbers", [None, 1, "12", {"1": 1, "2": 2}, [], [1], [1, 2, 1], [1.0, 2], [1, 2.0], [[1], [2]]]),
        ("whole numbers", [[True, 2], [2, True], ["1", "2"], [1, None]]),
        ("outside", [[0, 1], [1, 0], [-1, 1], [1, -1], [3, 1], [1, 3], [10**30, 1]]),
        ("distinct occupied", [[2, 2], [1, 1]]),
    ],
)
def test_a_bad_cell_is_refused_in_either_place(reason, cells):
    for cell in cells:
        for written in ([cell, [1, 1]], [[1, 1], cell]):
            with pytest.raises(Invalid, match=reason):
                SMALL.read_pair(written)
        if cell != [1, 1]:
            with pytest.raises(Invalid, match=reason):
                SMALL.read_cell(cell)


@pytest.mark.parametrize("written", [None, "ab", {"a": 1, "b": 2}, [], [[1, 1]], [[1, 1], [1, 2], [2, 1]]])
def test_a_pair_is_a_list_of_two(written):
    with pytest.raises(Invalid, match="cells must be"):
        SMALL.read_pair(written)


@pytest.mark.parametrize("seed", range(10))
def test_exactly_the_proved_pairs_and_their_saturation_are_settled(seed):
    """In a grid of one row `line` settles any pair, so steps can come in any order. The cells span several pages."""
    rng = random.Random(seed)
    cells = rng.sample([page * PAGE + place for page in range(3) for place in (0, 1, 2, PAGE - 1)], 10)
    row = ["."] * (3 * PAGE)
    for p, entry in zip(cells, "aabbccdd**", strict=True):
        row[p] = entry
    grid, pairs = Grid([row]), list(combinations(sorted(cells), 2))
    proof, proved = Proof(grid), set()
    for step in rng.choices(pairs + 3 * grid.two_edges, k=40):
        proof.apply("line", step)
        proved.add(step)
        vector = {p: p for p in cells} | {q: p for p, q in grid.two_edges if (p, q) in proved}
        settled = {frozenset((vector[p], vector[q])) for p, q in proved}
        for p, q in pairs:
            assert proof.is_settled((p, q)) == (frozenset((vector[p], vector[q])) in settled)


@pytest.mark.parametrize("size", [1, 7, 840, 841])
def test_the_size_of_a_batch_changes_nothing(size, monkeypatch):
    expected = run("certify", "m12", "--engine", "native").out
    monkeypatch.setattr(certifying, "_LINES_AT_ONCE", size)
    monkeypatch.setattr("pyzrl.proofs.implicit._CHUNK", size)
    out = StringIO()
    assert pyzrl.certify("m12", out, engine="native").steps == expected.count("\n") - 1
    assert out.getvalue() == expected


@pytest.mark.parametrize("name", ["c", "c.gz"])
def test_a_wrong_step_in_a_late_batch_leaves_no_file(name, tmp_path, monkeypatch):
    lines = run("certify", "m20").out.splitlines()
    lines[-2] = lines[-2].replace('"rule":"', '"rule":"no ')
    monkeypatch.setattr("pyzrl.api.certify.certificate_lines", lambda *_: iter(lines))
    with pytest.raises(Disagreement, match=f"line {len(lines) - 1}: 'no [a-z]+' is not a rule"):
        pyzrl.certify("m20", tmp_path / name)
    assert list(tmp_path.iterdir()) == []
