"""Time the proofs in Coq beside the checker in Python: `python benchmarks/formal.py [NAME ...] [--coqchk]`.

Prints a table of docs/internals/benchmark.md. Each proof starts in an empty folder, so the library's own proofs are
included.
Needs Coq, and about half an hour on two cores, nearly all of it for all_columns.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

PYZRL = str(Path(sys.executable).parent / "pyzrl")

# For each theorem: the command that writes its certificates, and the one that has Coq prove it.
THEOREMS = {
    "five_columns": ("certify kt -o c.jsonl", "verify c.jsonl --coq proof"),
    "7x7": ("value 7 7 --certificate c.jsonl", "verify c.jsonl --coq proof"),
    "all_columns": ("theorem all -o proof", "theorem all -o proof --coq"),
}


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float


def resident(process: psutil.Process) -> int:
    """The bytes of a process and of all that it has started."""
    total = 0
    with suppress(psutil.Error):
        for each in (process, *process.children(recursive=True)):
            with suppress(psutil.Error):
                total += each.memory_info().rss
    return total


def measured(command: Sequence[str], folder: Path) -> Cost:
    """The peak is that of all processes together, sampled five times a second, or that of the largest alone."""
    with tempfile.TemporaryFile("w+") as output:
        start, peak = time.perf_counter(), 0
        child = subprocess.Popen(command, cwd=folder, stdout=output, stderr=output)
        process = psutil.Process(child.pid)
        while not (ended := os.wait4(child.pid, os.WNOHANG))[0]:
            peak = max(peak, resident(process))
            time.sleep(0.2)
        _, status, usage = ended
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            output.seek(0)
            sys.exit(f"`{' '.join(command)}` ended with status {child.returncode}:\n{output.read()[-2000:]}")
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, max(peak / 2**20, usage.ru_maxrss / 1024))


def row(name: str, checker: str, cost: Cost, baseline: float) -> None:
    figures = f"{cost.cpu:.0f} s | {cost.wall:.0f} s | {cost.megabytes:,.0f} MB"
    print(f"| {name} | {checker} | {figures} | {baseline:.1f} s | {cost.cpu / baseline:.0f} |", flush=True)


def run(name: str, folder: Path, coqchk: bool) -> None:
    certify, prove = THEOREMS[name]
    measured([PYZRL, *certify.split()], folder)
    baseline = sum(measured([PYZRL, "verify", str(path)], folder).cpu for path in sorted(folder.rglob("*.jsonl")))
    row(name, "`--coq`", measured([PYZRL, *prove.split()], folder), baseline)
    if coqchk:
        row(name, "`make check-here`", measured(["make", "check-here"], folder / "proof"), baseline)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(THEOREMS)} (default: all)")
    parser.add_argument("--coqchk", action="store_true", help="also check each compiled proof again with coqchk")
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in THEOREMS]:
        parser.error(f"there is no theorem {unknown[0]}")
    print("| Theorem | Run | CPU | Wall | Peak memory | CPU of `verify` alone | Ratio |\n" + "|---" * 7 + "|")
    for name in args.names or THEOREMS:
        with tempfile.TemporaryDirectory() as folder:
            run(name, Path(folder), args.coqchk)


if __name__ == "__main__":
    main()
