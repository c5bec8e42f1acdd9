"""Time `--minimize rectangles` against bare clingo on rules/fewest.lp: `python benchmarks/fewest.py`.

Both are timed in this process, in core time, and must agree. The last row is a pair whose optimum is not reached.
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from clingo import Control

import pyzrl

RULES = Path(__file__).resolve().parent.parent / "rules/fewest.lp"
SAMPLE = 10  # of all pairs, bare clingo does one in this many
PAIRS = [("m12", "a_4_1", "b_8"), ("m40", "a_10_4", "b_1")]


def bare(facts: str, x: str, y: str) -> int:
    control = Control(["--opt-strategy=usc", "-c", f'x="{x}"', "-c", f'y="{y}"'])
    control.load(str(RULES))
    control.add("base", [], facts)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        return min(model.cost[0] for model in models)


def timed(work: Callable[[], object]) -> tuple[float, object]:
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def row(name: str, ours: float, theirs: float) -> None:
    print(f"| {name} | {ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} |", flush=True)


def main() -> None:
    pyzrl.derive("b_19", grid="m12", minimize="rectangles", engine="native")  # imports and kernels
    print("| Claim | pyzrl | bare clingo | Ratio |\n|---|---|---|---|")
    ours, proofs = timed(lambda: list(pyzrl.derive_all("m12", minimize="rectangles")))
    facts, sample = pyzrl.facts("m12"), proofs[::SAMPLE]
    theirs, costs = timed(lambda: [bare(facts, *proof.target) for proof in sample])
    if costs != [proof.cost for proof in sample]:
        sys.exit("the answers differ on m12")
    row("all pairs of m12", ours, theirs * len(proofs) / len(sample))
    for grid, x, y in PAIRS:
        ours, proof = timed(partial(pyzrl.derive, x, y, grid=grid, minimize="rectangles"))
        theirs, cost = timed(partial(bare, pyzrl.facts(grid), *proof.target))
        if cost != proof.cost:
            sys.exit(f"the answers differ for {x} {y} of {grid}")
        row(f"`{x} {y}` of {grid}: {cost}", ours, theirs)
    hard = pyzrl.derive("Q_0", "b_49", grid=pyzrl.read_grid("n8_even", t=0), minimize="rectangles", time_limit=20)
    print(f"| `Q_0 b_49` of `n8_even --t 0`: from {hard.lower_bound} to {hard.cost} | stopped at 20 s | | |")


if __name__ == "__main__":
    main()
