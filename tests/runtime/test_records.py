"""Records reach compiled code whole, and compiled code writes to their own arrays."""

import pickle
from dataclasses import dataclass, replace

import numba
import numpy as np
import pytest

from pyzrl.runtime.records import Record


@dataclass(frozen=True)
class Inner(Record):
    cube: np.ndarray


@dataclass(frozen=True)
class Outer(Record):
    negate: bool
    step: int
    inner: Inner
    sums: np.ndarray


@numba.njit
def add_up(outer):
    for k in range(len(outer.sums)):
        outer.sums[k] = outer.inner.cube[k, 2, 3] + outer.step
        if outer.negate:
            outer.sums[k] *= -1


def outer():
    return Outer(False, -(1 << 40), Inner(np.arange(24, dtype=np.int16).reshape(2, 3, 4)), np.zeros(2, np.int64))


def test_each_field_arrives_and_a_copy_has_its_own_arrays():
    first = outer()
    second = replace(pickle.loads(pickle.dumps(first)), negate=True, step=1)
    add_up(first)
    add_up(second)
    assert first.sums.tolist() == [11 - (1 << 40), 23 - (1 << 40)] and second.sums.tolist() == [-12, -24]


@pytest.mark.parametrize("wrong", [np.zeros((2, 2), np.int64).T, np.zeros(4, np.int64)[::2], 0.5, [1]])
def test_what_the_table_cannot_describe_is_refused(wrong):
    with pytest.raises(TypeError, match="contiguous arrays"):
        replace(outer(), sums=wrong)
