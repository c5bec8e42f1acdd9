"""Skeletons that use every pair of columns, in rows of two neighbouring lengths. Local search is poor at those.

A permutation of the columns is drawn, and clingo covers the pairs exactly by whole orbits of rows.
"""

from itertools import combinations
from math import comb
from random import Random

import clingo
import numpy as np

from pyzrl.runtime.compiled import Array

Row = tuple[int, ...]

PROGRAM = """
{ take(O) } :- orbit(O, _).
:- pair(P), not 1 { take(O) : covers(O, P) } 1.
:- rows(M), not M #sum { S, O : take(O), orbit(O, S) } M.
#show take/1.
"""
CONFLICTS = 5_000


def is_linear_space(m: int, n: int, ones: int) -> bool:
    short, longer = divmod(ones, m)
    return (m - longer) * comb(short, 2) + longer * comb(short + 1, 2) == comb(n, 2)


def drawn_permutation(n: int, rng: Random) -> list[int]:
    order, image = rng.choice([3, 4, 5, 6, 7, 8, 9, 12]), []
    while len(image) < n:
        lengths = [k for k in range(1, n - len(image) + 1) if order % k == 0]
        [length] = rng.choices(lengths, [k * k for k in lengths])
        image += [len(image) + (i + 1) % length for i in range(length)]
    return image


def orbits(size: int, image: list[int]) -> list[list[Row]]:
    found = []
    for first in combinations(range(len(image)), size):
        orbit = [first]
        while (row := tuple(sorted(image[c] for c in orbit[-1]))) > first:
            orbit.append(row)
        if row == first:
            found.append(orbit)
    return found


def linear_space(m: int, n: int, ones: int, rng: Random) -> Array | None:
    """One try, with one permutation."""
    image = drawn_permutation(n, rng)
    pair_orbits = orbits(2, image)
    orbit_of = {pair: k for k, orbit in enumerate(pair_orbits) for pair in orbit}
    candidates = orbits(ones // m, image) + orbits(ones // m + 1, image)
    facts = [f"rows({m}). pair(0..{len(pair_orbits) - 1})."]
    for k, orbit in enumerate(candidates):
        pairs = [pair for row in orbit for pair in combinations(row, 2)]
        if len(set(pairs)) == len(pairs):
            facts.append(f"orbit({k},{len(orbit)}).")
            facts += [f"covers({k},{p})." for p in sorted({orbit_of[pair] for pair in pairs})]
    control = clingo.Control([f"--solve-limit={CONFLICTS}", "--warn=none"])
    control.add("base", [], PROGRAM + "\n".join(facts))
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        for model in models:
            taken = sorted(atom.arguments[0].number for atom in model.symbols(shown=True))
            return np.array([[int(c in row) for c in range(n)] for k in taken for row in candidates[k]])
    return None
