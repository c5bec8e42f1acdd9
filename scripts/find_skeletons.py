"""Enter an extremal skeleton for each wide shape that has no grid in pyzrl/data/wide.txt.

One-edges without a C4 are admissible, so each is a first witness; `grow_table.py` adds the two-edges.
"""

import argparse
from random import Random

from linear_spaces import is_linear_space, linear_space
from wide_store import SHAPES, store

from pyzrl.catalogue.wide import wide_witnesses
from pyzrl.discovery.extremal.finding import densest, matrix_of, skeleton_of
from pyzrl.model.bounds import classical_z
from pyzrl.runtime.clock import Clock

PERMUTATIONS = 10  # that are tried in a round


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5, help="each has three times the effort of the one before")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    found = {shape: matrix_of(stored.witness) for shape, stored in wide_witnesses().items()}
    for done in range(args.rounds):
        for m, n in [shape for shape in SHAPES if shape not in found]:
            z, rng = classical_z(m, n) or 0, Random(f"{args.seed}/{done}/{m}/{n}")
            neighbours = [found[rows, columns] for rows, columns in found if abs(rows - m) + abs(columns - n) <= 1]
            matrix = densest(m, n, neighbours, rng, Clock(None), effort=3**done)
            if matrix.sum() < z and is_linear_space(m, n, z):
                tries = (linear_space(m, n, z, rng) for _ in range(PERMUTATIONS))
                matrix = next((space for space in tries if space is not None), matrix)
            grid = skeleton_of(matrix).grid()
            if grid.c4() or grid.one_edges > z:
                raise SystemExit(f"this contradicts z({m},{n}) = {z}, or has a C4:\n{grid}")
            if grid.one_edges == z:
                found[m, n] = matrix
                store(grid)
        print("without a skeleton:", *(f"{m}x{n}" for m, n in SHAPES if (m, n) not in found), flush=True)


if __name__ == "__main__":
    main()
