"""Look for a limited grid that the complete closure accepts and signed rejects, one shape after the other.

python scripts/separate_limited.py --time-limit 600
"""

import argparse

from pyzrl.discovery.core.skeletons import skeletons
from pyzrl.discovery.rule_tests.beyond_signed import beyond_signed
from pyzrl.model.bounds import classical_z
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import TimeLimit


def free_cells(shape: tuple[int, int]) -> int:
    return shape[0] * shape[1] - (classical_z(*shape) or 0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=600)
    clock = Clock(parser.parse_args().time_limit)
    shapes = [(m, n) for n in range(2, 8) for m in range(n, 21)]
    for m, n in sorted(shapes, key=free_cells):
        try:
            starts = [skeleton.grid() for skeleton in skeletons(m, n)]
            grid = next(beyond_signed(starts, clock, one_edges_too=False), None)
        except TimeLimit as error:
            raise SystemExit(f"{m}x{n}: {error}") from None
        print(f"{m}x{n}, {free_cells((m, n))} free cells: {'none' if grid is None else 'found'}", flush=True)
        if grid:
            print(grid)
            return


if __name__ == "__main__":
    main()
