"""Time `pyzrl certify`, replay included: `python benchmarks/certifying.py [--release PYTHON | --design]`.

The grid is the hole-free C(2p,2) x 2p grid of a perfect one-factorisation of K_2p, a construction of Löfberg and Qi.
For p = 11 it is 231 x 22, and its certificate has 3.8 million steps. PYTHON is the interpreter of an environment
with another release of pyzrl. The two take turns, and the best run of each counts.

With `--design` it times the replay of the stored design's certificate instead, beside that of the 91 x 14 grid.
"""

import argparse
import filecmp
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from pyzrl.catalogue.design import DESIGN_FILE


class Timing(NamedTuple):
    """Seconds on the clock, and seconds of all cores."""

    clock: float
    cores: float


def one_factorisation(p: int) -> list[list[tuple[int, int]]]:
    """The 2p - 1 perfect matchings, on two sides of p vertices each."""
    factors = []
    for centre in range(p):
        factor = [(centre, centre + p)]
        for distance in range(1, (p + 1) // 2):
            u, v = (centre + distance) % p, (centre - distance) % p
            factor += [(u, v), (u + p, v + p)]
        factors.append(factor)
    for shift in range(1, p):
        factors.append([(u, (u + shift) % p + p) for u in range(p)])
    return factors


def incidence_grid(p: int) -> str:
    """Each matching has p rows. Its k-th edge has its one-edges in the k-th, and two-edges in those mirrored there."""
    lines, name = [], 0
    for factor in one_factorisation(p):
        rows = [["*"] * (2 * p) for _ in range(p)]
        for k, (u, v) in enumerate(factor):
            for row in range(p):
                if row != k:
                    name += 1
                    rows[row][u] = rows[(2 * k - row) % p][v] = str(name)
        lines += [" ".join(row) + "\n" for row in rows]
    return "".join(lines)


def timed(python: str, *arguments: str | Path) -> Timing:
    """One run in a process of its own. Another release must not find this one through PYTHONPATH."""
    environment = dict(os.environ)
    if python != sys.executable:
        environment.pop("PYTHONPATH", None)
    command = [python, "-P", "-m", "pyzrl", *map(str, arguments)]
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    clock, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(f"{python}: {arguments[0]} ended with status {done.returncode}\n{done.stdout}{done.stderr}")
    return Timing(clock, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def certify(python: str, grid: Path, output: Path) -> Timing:
    return timed(python, "certify", grid, "-o", output)


def time_design(runs: int, folder: Path) -> None:
    """The baseline is a replay in plain Python too, so the ratio depends little on the machine."""
    grid, baseline = folder / "incidence.grid", folder / "incidence.jsonl"
    grid.write_text(incidence_grid(7))
    certify(sys.executable, grid, baseline)
    files = {"the 91 x 14 grid": baseline, "the design": DESIGN_FILE}
    seconds: dict[str, list[float]] = {name: [] for name in files}
    for _ in range(runs):
        for name, path in files.items():
            seconds[name].append(timed(sys.executable, "verify", path, "--jobs", "1").cores)

    print(f"pyzrl verify, core time of {runs} run(s)\n")
    print("| Certificate | Best | Worst |\n|---|---|---|")
    for name, times in seconds.items():
        print(f"| {name} | {min(times):.1f} s | {max(times):.1f} s |")
    one_grid, design = seconds.values()
    print(f"| ratio | {min(design) / min(one_grid):.1f} | {max(design) / max(one_grid):.1f} |")


def compare(pythons: dict[str, str], p: int, runs: int, folder: Path) -> None:
    small, grid = folder / "small.grid", folder / "incidence.grid"
    small.write_text(incidence_grid(5))
    grid.write_text(incidence_grid(p))
    outputs = {name: folder / f"{k}.jsonl" for k, name in enumerate(pythons)}
    timings: dict[str, list[Timing]] = {name: [] for name in pythons}
    for name, python in pythons.items():
        certify(python, small, outputs[name])  # compile the kernels
    for _ in range(runs):
        for name, python in pythons.items():
            timings[name].append(certify(python, grid, outputs[name]))

    print(f"pyzrl certify, {p * (2 * p - 1)} x {2 * p}, best of {runs}\n")
    print("| Program | Clock | Core time | Certificate |\n|---|---|---|---|")
    best = {name: Timing(min(t.clock for t in all_), min(t.cores for t in all_)) for name, all_ in timings.items()}
    for name, timing in best.items():
        print(f"| {name} | {timing.clock:.1f} s | {timing.cores:.1f} s | {outputs[name].stat().st_size / 1e6:.0f} MB |")
    if len(best) == 2:
        ours, theirs = best.values()
        same = "same bytes" if filecmp.cmp(*outputs.values(), shallow=False) else "different bytes"
        print(f"| ratio | {theirs.clock / ours.clock:.2f} | {theirs.cores / ours.cores:.2f} | {same} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="PYTHON", help="the interpreter of another installed release")
    parser.add_argument("--prime", type=int, choices=(5, 7, 11, 13), default=11, help="p, by default 11")
    parser.add_argument("--runs", type=int, default=3, help="by default 3")
    parser.add_argument("--design", action="store_true", help="time the replay of the stored design")
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("--runs is at least 1")
    if args.design and args.release:
        parser.error("--design has its own baseline, and takes no --release")
    pythons = {"this pyzrl": sys.executable}
    if args.release:
        pythons["the other release"] = args.release
    with tempfile.TemporaryDirectory() as folder:
        if args.design:
            time_design(args.runs, Path(folder))
        else:
            compare(pythons, args.prime, args.runs, Path(folder))


if __name__ == "__main__":
    main()
