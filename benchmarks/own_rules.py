"""Time whole commands under proved rule files, against rw3plus: `python benchmarks/own_rules.py`.

The proofs are made first, in a temporary cache. The times are medians, with the two commands run in turns.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

FOLDER = Path(__file__).resolve().parent.parent / "tests/data/between"
FILES = ["triangle.lp", "restated.lp"]
COMMANDS = ["check m1000", "count 6 5 --total 20"]
RUNS = 5


def seconds(command: str, rules: str) -> float:
    start = time.perf_counter()
    arguments = [sys.executable, "-m", "pyzrl", *command.split(), "--rules", rules]
    done = subprocess.run(arguments, cwd=FOLDER, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"`{command}` under {rules} ended with status {done.returncode}: {done.stderr}")
    return time.perf_counter() - start


def main() -> None:
    print("| Command | Rules | Time | Under `rw3plus` | Ratio |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        for command in COMMANDS:
            for file in FILES:
                seconds(command, file)  # proves the file, and compiles the kernels
                times = [(seconds(command, file), seconds(command, "rw3plus")) for _ in range(RUNS)]
                ours, theirs = map(median, zip(*times, strict=True))
                print(f"| `{command}` | `{file}` | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
