"""Run the engines and the baselines side by side: `python benchmarks/run.py [--quick]`.

Prints the tables of docs/internals/benchmark.md and draws docs/internals/benchmark.svg. Every ratio is of two
times from this one run. Needs the `bench` extra, and about ten minutes.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import combinations
from pathlib import Path

from baselines import Answer, nemo, union_find

import pyzrl
from pyzrl import engines, rulesets
from pyzrl.engines.closure import Detail
from pyzrl.model.grid import board_of

ROOT = Path(__file__).resolve().parent.parent
SIZES = {
    "pydatalog": [13, 20],
    "Nemo": [13, 20, 50, 100],
    "clingo": [13, 20, 50, 100, 200],
    "union-find": [13, 20, 50, 100, 200, 300, 1000],
    "native": [13, 20, 50, 100, 200, 300, 1000, 3000, 10000],
}


def engine(name: str, grid: pyzrl.Grid, detail: Detail = Detail.VERDICT) -> Answer:
    closure = engines.compute(grid, rulesets.load(), name, detail)
    if closure.admissible or closure.settled is None:
        return len(closure.unresolved), closure.open_count
    cells = [p for p, label in enumerate(board_of(grid).label) if label]
    return len(closure.unresolved), sum(not closure.settled(pair) for pair in combinations(cells, 2))


def method(name: str, detail: Detail = Detail.VERDICT) -> Callable[[pyzrl.Grid], Answer]:
    return {"Nemo": nemo, "union-find": union_find}.get(name) or partial(engine, name, detail=detail)


def check_agreement() -> None:
    """K_t is admissible, so it cannot tell a closure from one that says yes to all. These grids can."""
    grids = [pyzrl.read_grid(path) for path in sorted((ROOT / "tests/data/computed").glob("*.grid"))]
    for grid in grids:
        answers = {name: method(name, Detail.RELATIONS)(grid) for name in SIZES}
        if len(set(answers.values())) != 1:
            sys.exit(f"the answers differ: {answers} on\n{grid}")


def closure_time(name: str, m: int) -> float:
    """The median of as many runs as fit in three seconds, and of three where they take under ten."""
    times: list[float] = []
    while sum(times) < (10 if len(times) < 3 else 3) and len(times) < 25:
        grid = pyzrl.read_grid(f"m{m}")
        start = time.perf_counter()
        answer = method(name)(grid)
        times.append(time.perf_counter() - start)
        if answer != (0, 0):
            sys.exit(f"{name} does not find m{m} admissible: {answer}")
    return statistics.median(times)


def process(command: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a whole process."""
    program, *arguments = command.split()
    start = time.perf_counter()
    child = subprocess.Popen(
        [Path(sys.executable).parent / program, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 30):
        sys.exit(f"`{command}` ended with status {child.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def ratio(command: str, baseline: str, runs: int) -> str:
    """Two commands in turns, so that both meet the same noise."""
    times = [(process(command)[0], process(baseline)[0]) for _ in range(runs)]
    ours, theirs = map(statistics.median, zip(*times, strict=True))
    return f"| `{command}` | {ours:.2f} s | `{baseline}` | {theirs:.2f} s | {ours / theirs:.2f} |"


def whole_processes(quick: bool) -> None:
    for m in (15, 100) if quick else (15, 100, 200):
        process(f"pyzrl facts m{m} -o m{m}.lp")
    for name in ("closure", "signed"):
        Path(f"{name}.lp").write_text((ROOT / f"rules/{name}.lp").read_text())
    everything = "pyzrl derive --all --grid m100 --format json"
    print("| Command | Time | Baseline | Time | Ratio |\n|---|---|---|---|---|")
    for command, baseline, runs in [
        ("pyzrl derive a_10_4 P_3", "clingo closure.lp m15.lp", 21),
        ("clingo signed.lp m100.lp", "clingo closure.lp m100.lp", 3),
        (everything, "clingo closure.lp m100.lp", 3),
        (f"{everything} --engine clingo", "clingo closure.lp m100.lp", 5),
        ("pyzrl derive U_1 P_988 --grid m1000", "pyzrl check m1000", 5),
        *([] if quick else [("clingo closure.lp m200.lp", "clingo closure.lp m100.lp", 3)]),
    ]:
        print(ratio(command, baseline, runs), flush=True)
    print("\n| Command | Time | Peak memory |\n|---|---|---|")
    large = ["pyzrl check m10000", "pyzrl certify m1000 -o c.jsonl", "pyzrl verify c.jsonl"]
    around = [f"pyzrl check m{m} --engine {name}" for m in (40, 60) for name in ("clingo", "native")]
    shapes = [(7, 7, 33), (28, 8, 140), (12, 5, 41)]
    searches = [f"pyzrl search {m} {n} --total {total} --from-scratch" for m, n, total in shapes]
    for command in [
        "pyzrl check m13 --engine pydatalog",
        *around,
        *searches,
        "pyzrl value 7 7 --from-scratch",
        "pyzrl value 7 7 --certificate v.jsonl",
        "pyzrl check kt",
        "pyzrl check n9",
        *([] if quick else large),
    ]:
        print("| `{}` | {:.2f} s | {:.0f} MB |".format(command, *process(command)), flush=True)
    print()


def plot(times: dict[str, dict[int, float]]) -> None:
    from matplotlib import rcParams
    from matplotlib.figure import Figure

    rcParams.update({"svg.hashsalt": "pyzrl", "svg.fonttype": "none"})
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, seconds in times.items():
        axes.loglog(list(seconds), list(seconds.values()), marker="o", label=name)
    axes.set(xlabel="rows m", ylabel="seconds for the closure of K_t")
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(ROOT / "docs/internals/benchmark.svg", metadata={"Date": None, "Creator": None})


def closures(quick: bool) -> dict[str, dict[int, float]]:
    times = {
        name: {m: closure_time(name, m) for m in (sizes[:-1] if quick and name in ("Nemo", "native") else sizes)}
        for name, sizes in SIZES.items()
    }
    native = times["native"]
    print("| m | " + " | ".join(times) + " |\n" + "|---" * (len(times) + 1) + "|")
    for m in native:
        print(f"| {m} | " + " | ".join(f"{row[m]:.3g} s" if m in row else "" for row in times.values()) + " |")
    each = {m: native[m] / board_of(pyzrl.read_grid(f"m{m}")).rectangles for m in (300, 3000)}
    print("\n| Ratio | Measured |\n|---|---|")
    print(f"| union-find / native, m1000 | {times['union-find'][1000] / native[1000]:.0f} |")
    print(f"| clingo / native, m200 | {times['clingo'][200] / native[200]:.0f} |")
    print(f"| native time for a rectangle, m3000 / m300 | {each[3000] / each[300]:.2f} |")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the longest runs and the plot")
    quick = parser.parse_args().quick
    process("pyzrl derive --all --grid m13 --engine native")  # compile the kernels
    process("pyzrl value 4 4 --from-scratch")
    # The processes come first: a child's peak memory counts what its parent held when it was started.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        process("pyzrl certify m13 --engine native")
        whole_processes(quick)
        os.chdir(ROOT)
    check_agreement()
    times = closures(quick)
    if not quick:
        plot(times)


if __name__ == "__main__":
    main()
