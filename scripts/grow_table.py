"""Anneal a witness at the cell bound for each wide shape that lacks one in pyzrl/data/wide.txt.

`find_skeletons.py` comes first. Each grid is stored as soon as the closure accepts it, so a run can be stopped and
started again; `pyzrl table --verify` has the checker replay them all.
"""

import argparse
from random import Random

from wide_store import store

import pyzrl
from pyzrl.catalogue.wide import wide_witnesses
from pyzrl.discovery.annealing.filling import filling
from pyzrl.discovery.extremal.finding import densest, matrix_of, skeleton_of
from pyzrl.model.bounds import cell_bound, classical_z
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock

FIRST_MOVES = 50_000


def open_shapes() -> dict[tuple[int, int], Grid]:
    return {shape: stored.witness for shape, stored in wide_witnesses().items() if stored.total != cell_bound(*shape)}


def improve(witness: Grid, done: int, seed: int) -> None:
    """Try for the cell bound, and else for one edge less. After the first round it is on a new skeleton."""
    m, n, matrix = witness.rows, witness.columns, matrix_of(witness)
    if done and (other := densest(m, n, [], Random(f"{seed}/{done}"), Clock(None))).sum() == classical_z(m, n):
        matrix = other
    start, most = skeleton_of(matrix).grid(), cell_bound(m, n) or 0
    for total in range(most, max(witness.total, most - 2), -1):
        walks = filling(start, "rw3plus", total - start.total, seed + done)
        if found := walks.run(FIRST_MOVES << done, Clock(None), 1):
            verdict = pyzrl.check(found, engine="native")
            if not (verdict.admissible and verdict.limited):
                raise SystemExit(f"the closure rejects\n{found}")
            store(found)
            return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=8, help="each has twice the moves of the one before")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    for done in range(args.rounds):
        for witness in open_shapes().values():
            improve(witness, done, args.seed)
        print("below the cell bound:", *(f"{m}x{n}" for m, n in open_shapes()), flush=True)


if __name__ == "__main__":
    main()
