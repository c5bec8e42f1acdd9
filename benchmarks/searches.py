"""Time the searches: `python benchmarks/searches.py theorems`, `exclusions` or `z_2`.

`theorems` runs `pyzrl theorem N` on five seeds, and `exclusions` runs `count` at totals that have no grid.
`z_2` runs `value --number z_2` with a certificate. All stand beside the closure baseline, as a measure of the machine.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from baselines import union_find

import pyzrl

OURS = Path(sys.executable).parent / "pyzrl"
EXCLUDED = {"11x4": 30, "12x4": 33, "11x5": 38}


def timed(*command: object) -> tuple[float, float, str]:
    """The seconds on the clock, the seconds of all cores, and the output."""
    start, used = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    out = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout
    now = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.perf_counter() - start, now.ru_utime + now.ru_stime - used.ru_utime - used.ru_stime, out


def theorem_seconds(columns: int, seed: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        return timed(OURS, "theorem", columns, "--seed", seed, "-o", folder)[0]


def baseline_seconds() -> float:
    grid, start = pyzrl.read_grid("m500"), time.perf_counter()
    union_find(grid)
    baseline = time.perf_counter() - start
    print(f"Baseline, union-find on m500: {baseline:.2f} s\n")
    return baseline


def theorems() -> None:
    theorem_seconds(3, 0)  # compile the kernels
    baseline = baseline_seconds()
    print("| N | Best seed | Worst seed | Worst / baseline |\n|---|---|---|---|")
    for columns in range(7, 11):
        times = [theorem_seconds(columns, seed) for seed in range(5)]
        print(f"| {columns} | {min(times):.0f} s | {max(times):.0f} s | {max(times) / baseline:.0f} |", flush=True)


def exclusions(shapes: list[str]) -> None:
    timed(OURS, "count", 5, 4, "--total", 14)  # compile the kernels
    baseline = baseline_seconds()
    print("| Shape | Total | Core time | Core time / baseline |\n|---|---|---|---|")
    for shape in shapes:
        _, seconds, out = timed(OURS, "count", *shape.split("x"), "--total", EXCLUDED[shape])
        if not out.startswith("0 accepted"):
            sys.exit(f"{shape}: the total is not excluded")
        print(f"| {shape} | {EXCLUDED[shape]} | {seconds:.0f} s | {seconds / baseline:.0f} |", flush=True)


def second_order(shapes: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--number", "z_2", "--certificate", certificate := Path(folder, "c.jsonl.gz")]
        timed(OURS, "value", 8, 4, *options)  # compile the kernels
        baseline = baseline_seconds()
        print("| Shape | Clock | Core time | Core time / baseline | Certificate |\n|---|---|---|---|---|")
        for shape in shapes:
            clock, cores, _ = timed(OURS, "value", *shape.split("x"), *options)
            size = certificate.stat().st_size / 1e6
            print(f"| {shape} | {clock:.0f} s | {cores:.0f} s | {cores / baseline:.0f} | {size:.1f} MB |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parts = parser.add_subparsers(dest="part", required=True)
    parts.add_parser("theorems")
    excluding = parts.add_parser("exclusions")
    excluding.add_argument("--shapes", nargs="+", choices=EXCLUDED, default=list(EXCLUDED))
    parts.add_parser("z_2").add_argument("--shapes", nargs="+", default=["7x5", "7x7", "9x4", "10x4", "10x5"])
    args = parser.parse_args()
    if args.part == "theorems":
        theorems()
    elif args.part == "z_2":
        second_order(args.shapes)
    else:
        exclusions(args.shapes)


if __name__ == "__main__":
    main()
