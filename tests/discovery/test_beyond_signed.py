"""The searches under the complete closure, and its grids as witnesses for z_2 and z_2A."""

import pytest
from support import grid_of, problem_of, run

import pyzrl
from pyzrl.discovery.core.skeletons import isomorphism_class
from pyzrl.discovery.rule_tests.beyond_signed import beyond_signed
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds import blaming, rejecting
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.model.growing import without_edge
from pyzrl.runtime.clock import Clock

BEYOND = grid_of("4 5 / 2 3 / 5 3 / 1 4 / 1 2")  # signed rejects it, and its Gram matrix is unique


def test_it_has_the_values_and_the_table_of_its_neighbours():
    found = pyzrl.value(12, 4, rules="complete")
    assert (found.lower, found.upper, found.number, found.upper_bound.question.number) == (32, 32, None, "z_2")
    bounds = [[entry[1:6] for entry in pyzrl.table(**asked)] for asked in ({"rules": "complete"}, {"number": "z_2"})]
    assert bounds[0] == bounds[1]
    assert run("count", 4, 4, "--total", 10, "--rules", "complete").status == 2


def test_a_rejected_part_is_rejected_and_needs_all_its_edges():
    part = pyzrl.Grid(rejecting.rejected_part(grid_of("* 1 . * / 1 * . 2 / . . * 2"), Clock(None))["grid"])
    assert pyzrl.check(part, rules="complete").admissible is False and part.total == 3
    assert all(pyzrl.check(without_edge(part, label), rules="complete").admissible for label in part.labels)
    assert rejecting.rejected_part(BEYOND, Clock(None)) is None


@pytest.mark.slow
def test_a_grid_beyond_signed_is_a_witness_for_z_2a(monkeypatch, tmp_path):
    """The search under signed is made to find nothing, and the exclusion to meet this grid."""
    monkeypatch.setattr("pyzrl.discovery.answering._with_signed_witness", lambda known, *_: known)
    monkeypatch.setattr(SecondOrder, "survivor", lambda self, total: BEYOND)
    found = pyzrl.value(skeleton=grid_of("/".join([". ."] * 5)), number="z_2A", certificate=tmp_path / "c")
    assert (found.lower, found.upper, found.undecided, found.certificate.rules) == (5, 5, None, "complete")
    assert blaming.reducible_part(BEYOND, Clock(None)) is None


@pytest.mark.slow
def test_the_search_with_rejected_parts_agrees_with_a_listing():
    runner = Runner(Clock(None), 1, None, None)
    search = SecondOrder(problem_of(4, 4, "complete", any_skeleton=True), runner)
    assert search.survivor(12) is None and pyzrl.check(search.witness(11), rules="complete").admissible
    found = pyzrl.value(5, 4, rules="complete", from_scratch=True)
    assert (found.lower, found.upper, found.upper_bound.reason.basis) == (13, 13, "searched")


@pytest.mark.slow
def test_the_smallest_grid_beyond_signed_has_ten_cells():
    found = pyzrl.separate("signed", "complete")
    assert (found.grid.rows, found.grid.columns, found.accepts) == (5, 2, "complete")
    listed = beyond_signed([grid_of("/".join([". ."] * 5))], Clock(None), one_edges_too=True)
    assert isomorphism_class(BEYOND) in set(map(isomorphism_class, listed))
    assert pyzrl.separate("complete", "rw3").grid == pyzrl.separate("rw3plus", "rw3").grid
