"""Time `pyzrl certify`, replay included: `python benchmarks/certifying.py [--design]`.

The grid is an incidence grid of Löfberg and Qi. For p = 11 it is 231 x 22, and its certificate has 3.8 million steps.
The baseline is `pyzrl verify` on that certificate. The two take turns, and the best run of each counts.

With `--design` it times the replay of the stored design's certificate instead, beside that of the 91 x 14 grid.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from closure import incidence

from pyzrl.catalogue.design import DESIGN_FILE


class Timing(NamedTuple):
    """Seconds on the clock, and seconds of all cores."""

    clock: float
    cores: float


def write_incidence_grid(p: int, path: Path) -> None:
    path.write_text("".join(" ".join(row) + "\n" for row in incidence(p)))


def timed(*arguments: str | Path) -> Timing:
    """One run in a process of its own."""
    command = [sys.executable, "-P", "-m", "pyzrl", *map(str, arguments)]
    start, before = time.perf_counter(), resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, capture_output=True, text=True)
    clock, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(f"{arguments[0]} ended with status {done.returncode}\n{done.stdout}{done.stderr}")
    return Timing(clock, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def time_design(runs: int, folder: Path) -> None:
    """The baseline is a replay in plain Python too, so the ratio depends little on the machine."""
    grid, baseline = folder / "incidence.grid", folder / "incidence.jsonl"
    write_incidence_grid(7, grid)
    timed("certify", grid, "-o", baseline)
    files = {"the 91 x 14 grid": baseline, "the design": DESIGN_FILE}
    seconds: dict[str, list[float]] = {name: [] for name in files}
    for _ in range(runs):
        for name, path in files.items():
            seconds[name].append(timed("verify", path, "--jobs", "1").cores)

    print(f"pyzrl verify, core time of {runs} run(s)\n")
    print("| Certificate | Best | Worst |\n|---|---|---|")
    for name, times in seconds.items():
        print(f"| {name} | {min(times):.1f} s | {max(times):.1f} s |")
    one_grid, design = seconds.values()
    print(f"| ratio | {min(design) / min(one_grid):.1f} | {max(design) / max(one_grid):.1f} |")


def time_grid(p: int, runs: int, folder: Path) -> None:
    grid, certificate = folder / "incidence.grid", folder / "incidence.jsonl"
    write_incidence_grid(5, grid)
    timed("certify", grid, "-o", certificate)  # compiles the kernels
    write_incidence_grid(p, grid)
    pairs = [(timed("certify", grid, "-o", certificate), timed("verify", certificate)) for _ in range(runs)]
    certify, verify = (min(timings, key=lambda timing: timing.cores) for timings in zip(*pairs, strict=True))

    print(f"{p * (2 * p - 1)} x {2 * p}, {certificate.stat().st_size / 1e6:.0f} MB, best of {runs}\n")
    print("| Command | Clock | Core time |\n|---|---|---|")
    for name, timing in (("certify", certify), ("verify", verify)):
        print(f"| {name} | {timing.clock:.1f} s | {timing.cores:.1f} s |")
    print(f"| ratio | {certify.clock / verify.clock:.2f} | {certify.cores / verify.cores:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prime", type=int, choices=(5, 7, 11, 13), default=11, help="p, by default 11")
    parser.add_argument("--runs", type=int, default=3, help="by default 3")
    parser.add_argument("--design", action="store_true", help="time the replay of the stored design")
    args = parser.parse_args()
    if args.runs < 1:
        parser.error("--runs is at least 1")
    with tempfile.TemporaryDirectory() as folder:
        if args.design:
            time_design(args.runs, Path(folder))
        else:
            time_grid(args.prime, args.runs, Path(folder))


if __name__ == "__main__":
    main()
