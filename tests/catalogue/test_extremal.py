"""The search for dense skeletons."""

from random import Random

import numpy as np
import pytest

from pyzrl.discovery.extremal.climbing import climbed
from pyzrl.discovery.extremal.finding import densest
from pyzrl.discovery.extremal.planes import dense_subgrid, plane
from pyzrl.runtime.clock import Clock


def has_c4(matrix):
    return bool((np.triu(matrix @ matrix.T, 1) > 1).any())


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 13])
def test_two_lines_of_a_plane_share_exactly_one_point(q):
    assert (plane(q) @ plane(q).T == q * np.eye(q * q + q + 1, dtype=int) + 1).all()


@pytest.mark.parametrize(("q", "m", "n"), [(3, 20, 9), (3, 20, 15), (5, 24, 24), (7, 30, 12)])
def test_a_subgrid_has_the_shape_and_no_c4(q, m, n):
    part = dense_subgrid(q, m, n, Random(0))
    assert part.shape == (m, n) and part.sum() > m and not has_c4(part)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_climbing_loses_nothing_and_closes_no_c4(seed):
    rng = Random(seed)
    start = dense_subgrid(rng.choice([2, 3, 4]), rng.randint(9, 30), rng.randint(9, 20), rng)
    found = climbed(start, start.size, 20_000, rng.choice([1, 50, 5000]), rng, np.zeros(1, np.int64))
    assert found.sum() >= start.sum() and not has_c4(found)


@pytest.mark.slow
@pytest.mark.parametrize(("m", "n", "z"), [(9, 9, 29), (20, 16, 80), (26, 13, 78), (90, 15, 187), (31, 31, 186)])
def test_published_values_are_reached_from_nothing(m, n, z):
    found, again = (densest(m, n, [], Random(1), Clock(None)) for _ in range(2))
    assert (found.shape, found.sum()) == ((m, n), z) and not has_c4(found) and (found == again).all()
