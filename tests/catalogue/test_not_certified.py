"""The one stored bound that no checker has replayed says so wherever it is shown."""

import pytest
from support import run

import pyzrl


def test_only_one_bound_lacks_its_certificate():
    marked = [(entry.rows, entry.columns) for entry in pyzrl.table() if "not certified" in entry.upper_reason]
    assert marked == [(14, 4)]


@pytest.mark.parametrize("format", ["text", "csv", "latex", "json"])
def test_the_table_says_so(format):
    assert run("table", "--format", format).out.count("not certified") == 1


@pytest.mark.parametrize("shape", [(14, 4), (4, 14)])
def test_the_value_says_so(shape):
    ran, found = run("value", *shape), run("value", *shape, "--format", "json").json
    assert ran.status == 0 and f"z_RL({shape[0]},{shape[1]}) = 37" in ran.out and "not certified" in ran.out
    assert found["never_certified"] and "not certified" in found["uncertified"]
    assert "not certified" in pyzrl.value(*shape)._repr_html_()


def test_a_certified_bound_is_not_marked():
    found = pyzrl.value(12, 4)
    assert found.excluded == (33,) and not found.never_certified and found.uncertified is None


@pytest.mark.parametrize("number", ["z_2", "z_2A"])
def test_the_bound_is_not_passed_on_to_larger_numbers(number):
    [entry] = [entry for entry in pyzrl.table(number=number) if (entry.rows, entry.columns) == (14, 4)]
    assert (entry.lower, entry.upper) == (37, 38)
