"""Every public function takes every type of integer, and works with Python's own."""

import inspect
import json
from fractions import Fraction

import numpy as np
import pytest

import pyzrl

WITH_INTEGERS = [
    (function, name)
    for function in (getattr(pyzrl, name) for name in pyzrl.__all__)
    if inspect.isfunction(function)
    for name, hint in function.__annotations__.items()
    if hint in (int, int | None, "int", "int | None") and name != "return"
]


@pytest.mark.parametrize("kind", [np.int32, np.uint32, np.int64, np.uint64, float])
def test_a_large_value_does_not_wrap_round(kind):
    found = pyzrl.value(kind(400_000_000), kind(5))
    assert json.dumps([found.rows, found.columns, found.lower]) == "[400000000, 5, 1200000005]"


def test_small_types_work_wherever_a_number_goes():
    assert pyzrl.read_grid("kt", t=np.int8(120)) == pyzrl.read_family("kt").member(np.uint8(120))
    assert pyzrl.read_grid("kt", t=np.int8(120)).rows == 132
    assert pyzrl.check("kt", start=np.int64(12)).admissible
    assert json.dumps(pyzrl.audit(np.array([12])).to_json()) == json.dumps(pyzrl.audit([12]).to_json())
    assert pyzrl.count(np.int8(5), np.int8(4), total=np.int8(13), jobs=np.int8(1)).accepted == 124


@pytest.mark.parametrize("wrong", [12.5, float("inf"), 1e300, "12", True, np.True_, Fraction(25, 2)])
def test_what_is_no_whole_number_is_refused_by_name(wrong):
    assert len(WITH_INTEGERS) > 25
    for function, name in WITH_INTEGERS:
        with pytest.raises(pyzrl.InputError, match=f"^{name} must be a whole number"):
            function(**{name: wrong})
