"""Time a first run: the commands of the tutorial that compile, one after the other from an empty cache.

    python benchmarks/compiling.py

The baseline is the same command once more, with everything in the cache.
"""

import os
import re
import tempfile
from contextlib import chdir
from pathlib import Path

from searches import OURS, timed

TUTORIAL = Path(__file__).parent.parent / "docs" / "tutorial.md"
COMMANDS = ["value 7 4 --certificate value.jsonl", "extend grid.tex -o grid.family", "theorem 5 -o five"]


def core_seconds(command: str, grid: str) -> float:
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Path("grid.tex").write_text(grid)
        return timed(OURS, *command.split())[1]


def main() -> None:
    grid = re.findall(r"```latex\n(.*?)```", TUTORIAL.read_text(), re.DOTALL)[0]
    print("| Command | First run | Later runs | Compiling | First / later |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["NUMBA_CACHE_DIR"] = cache
        for command in COMMANDS:
            first, later = core_seconds(command, grid), core_seconds(command, grid)
            cells = [f"`pyzrl {command}`", *(f"{x:.1f} s" for x in (first, later, first - later))]
            print("|", " | ".join(cells), f"| {first / later:.1f} |", flush=True)


if __name__ == "__main__":
    main()
