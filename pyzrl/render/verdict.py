"""The report of `check`."""

from itertools import groupby
from math import comb

from pyzrl.model.bounds import classical_z
from pyzrl.render.proof import inference_lines
from pyzrl.render.words import aligned, cells, edge_counts, grid_name, listed, plural
from pyzrl.results.verdicts import Check, Unsound

__all__ = ["VERDICTS", "condition_lines", "unsound_lines", "verdict_text", "why_not_lines"]

VERDICTS = {True: "Admissible", False: "Not admissible", None: "Undecided"}
_HOLDS = {True: "yes", False: "NO", None: "not examined"}


def unsound_lines(unsound: Unsound) -> list[str]:
    start = f"UNSOUND: the rules derive that {unsound.statement}, which is false in the grid's own sum of squares."
    return [start, *inference_lines(unsound.derivation)]


def condition_lines(result: Check) -> list[str]:
    if result.conditions is None:
        lines = []
        for name, broken in groupby(result.violations, lambda violation: violation.condition):
            places = [cells(violation.cells) for violation in broken]
            lines += [f"  Condition {name} fails in {plural(len(places), 'place')}:"]
            lines += [f"    {place}" for place in places[:5]] + (["    ..."] if len(places) > 5 else [])
        return ["  No condition is broken."] if result.admissible and not lines else lines
    grid, open_count = result.grid, result.open_pairs or 0
    pairs = comb(grid.total, 2)
    unresolved = f"; unresolved: {listed(result.unresolved, 12)}" if result.unresolved else ""
    examples = listed([f"[{x}, {y}]" for x, y in result.open_examples], 3, open_count)
    rows = [
        (
            "1. every two-edge is resolved",
            f"{grid.two_edges - len(result.unresolved):,} of {grid.two_edges:,}{unresolved}",
        ),
        ("2. distinct edges stay distinct", ""),
        ("3. distinct edges are orthogonal", f"{pairs - open_count:,} of {pairs:,}{examples and '; open: '}{examples}"),
    ]
    holds = result.conditions.values()
    return aligned([[name, _HOLDS[ok], more] for (name, more), ok in zip(rows, holds, strict=True)], "  ")


def why_not_lines(result: Check) -> list[str]:
    if result.why_not is None:
        return []
    from pyzrl.render.why_not import shortfall_lines

    return list(shortfall_lines(result.why_not))


def verdict_text(result: Check) -> str:
    grid = result.grid
    z = grid.one_edges if result.limited else classical_z(grid.rows, grid.columns)
    size = f"z({grid.rows},{grid.columns})"
    if result.c4:
        limited = f"no; the one-edges {cells(result.c4)} form a C4"
    elif z is None:
        limited = f"unknown; no C4, but {size} is not known to us"
    elif result.limited:
        limited = f"yes; no C4, and {size} = {z}"
    else:
        limited = f"no; it has no C4, but fewer one-edges than {size} = {z}"
    lines = [
        f"{VERDICTS[result.admissible]} under {result.rules} (engine: {result.engine}).",
        *condition_lines(result),
        f"Grid: {grid_name(grid)} with {edge_counts(grid)}; total {grid.total:,}.",
        f"Limited: {limited}.",
        *(f"Cross-check, {engine}: {outcome}." for engine, outcome in result.cross_checked.items()),
        *(f"The verdict rests on an outside fact: {fact}." for fact in result.outside_facts),
        *(unsound_lines(result.unsound) if result.unsound else ()),
        *why_not_lines(result),
        result.conclusion,
    ]
    if not result.admissible:
        lines.append("`pyzrl rank` looks for a shorter sum of squares, or for a proof that there is none.")
    return "\n".join(lines)
