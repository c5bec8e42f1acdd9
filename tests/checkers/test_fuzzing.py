"""With any value in any place, a certificate is refused in one of the two ways, or proves what it proved before."""

import copy
import json
import random

import pytest

import pyzrl
from pyzrl.checkers.main import verify
from pyzrl.checkers.reading import Invalid, Unreadable

pytestmark = pytest.mark.slow

VALUES = [None, True, -1, 0, 1, 2, 10**30, 0.5, "", "*", "1/0", [], [[]], [0, 1], {}, {"part": 0}]


def spoilt(data, rng):
    """A copy with one item replaced or removed, at a random depth."""
    data = holder = copy.deepcopy(data)
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (holder[key] and isinstance(holder[key], list | dict) and rng.random() < 0.85):
            break
        holder = holder[key]
    if rng.random() < 0.2:
        del holder[key]
    else:
        holder[key] = rng.choice(VALUES)
    return data


@pytest.mark.parametrize(("number", "upper"), [("z_2", 10), ("z_2A", 11)])
def test_a_value_with_reducible_parts(number, upper, tmp_path):
    pyzrl.value(4, 4, number=number, jobs=1, certificate=tmp_path / "c")
    lines, rng, refused = list(map(json.loads, (tmp_path / "c").read_text().splitlines())), random.Random(0), 0
    places = [k for k, line in enumerate(lines) if line.keys() & {"format", "part", "placed", "end"}]
    for k in rng.choices(places, k=400):
        texts = [json.dumps(spoilt(line, rng) if j == k else line) for j, line in enumerate(lines)]
        try:
            assert verify(texts)["upper"] == upper
        except (Invalid, Unreadable):
            refused += 1
    assert refused > 250
