"""Helpers for the tests of designs: a builder that shares no code with the package, and mutants.

`python tests/designs_support.py FIRST_N SEED COUNT` runs a longer campaign of mutants than the tests do.
"""

import json
import random
import sys
from collections import Counter
from contextlib import suppress
from itertools import combinations
from math import comb

import pyzrl
from pyzrl.catalogue.design import stored_design, stored_design_lines
from pyzrl.checkers import main as checker
from pyzrl.checkers.designs import read_design
from pyzrl.checkers.patterns import Pattern, check_passes_on
from pyzrl.checkers.reading import Invalid
from pyzrl.designs.splitting import design_lines
from pyzrl.runtime.clock import Clock

WIDTHS = {"six": 6, "single": 1}


def part(n):
    """The stored design for one n from 12 to 15, with only the patterns that it uses."""
    design = stored_design()
    layout = design["layouts"][n - 12]
    patterns = {name: table for name, table in design["patterns"].items() if f'"{name}"' in json.dumps(layout)}
    return {"patterns": patterns, "layouts": [layout]}


def header(design):
    return json.dumps({"format": "pyzrl-design", "version": 1, "rules": "rw3", "design": design})


def stored_steps(n):
    return [line for line in stored_design_lines() if line.startswith(f'{{"n":{n},')]


def refusal(design):
    """Why the design is refused with the best certificate that the prover finds, or None if it is accepted."""
    lines = []
    try:
        for line in design_lines(design, Clock(None)):
            lines.append(line)
    except Invalid:
        lines = lines or [header(design)]  # the checker has the last word
    try:
        checker.verify(lines)
    except Invalid as error:
        return str(error)
    return None


def idle(height, width):
    if width == 1:
        return [[str(r // 2)] for r in range(height - height % 2)] + [["."]] * (height % 2)
    names = [["^"] * width] + [[f"{r}:{c // 2}" for c in range(width)] for r in range(1, height)] + [["v"] * width]
    return [[names[r][c] if c % 2 else names[r + 1][c] for c in range(width)] for r in range(height)]


def blocks_of(layout, g, repeats, rng):
    """For each block, the patterns of its busy groups. With `rng`, any order in a stage, and any longer blocks."""
    for stage in layout["stages"]:
        uses = {
            "pair": list(combinations(range(g), 2)),
            "group": [(a, None) for a in range(g)],
            "once": [(0, None)],
            "further": [(0, None)] * repeats,
        }[stage["for"]]
        longer = dict(enumerate(stage.get("longer", [])))
        for a, b in rng.sample(uses, len(uses)) if rng else uses:
            names = stage["patterns"] | (rng.choice([{}, *longer.get(a, [])]) if rng else {})
            groups = {"a": a, "b": b} | {f"a+{j}": (a + j) % g for j in range(1, 10)}
            groups |= {name: g + k for k, name in enumerate(layout["others"])}
            yield {groups[slot]: name for slot, name in names.items()}


def built(design, more_fours=0, repeats=0, rng=None):
    """A grid of the design's first layout."""
    patterns, layout = design["patterns"], design["layouts"][0]
    g = layout["fours"] + more_fours
    blocks = list(blocks_of(layout, g, repeats, rng))
    heights = [max(len(patterns[name]) for name in block.values()) for block in blocks]
    strips, numbers = [], {}
    for group, width in enumerate([4] * g + [WIDTHS[name] for name in layout["others"]]):
        pieces = []
        for block, height in zip(blocks, heights, strict=True):
            busy = patterns[block[group]] if group in block else []
            pieces += filter(None, [busy, idle(height - len(busy), width)])

        def entry(k, c, sign, group=group, pieces=pieces):
            two_edge = {"v": (k, c), "^": ((k - 1) % len(pieces), c - 1)}.get(sign, (k, sign))
            return sign if sign in ("*", ".") else str(numbers.setdefault((group, two_edge), len(numbers) + 1))

        strips.append([[entry(k, *x) for x in enumerate(row)] for k, piece in enumerate(pieces) for row in piece])
    return pyzrl.Grid([sign for row in rows for sign in row] for rows in zip(*strips, strict=True))


def fault_of(grid):
    """What keeps the grid from being a witness of the theorem, or None."""
    if grid.c4() is not None or grid.one_edges != grid.rows + comb(grid.columns, 2):
        return "not limited"
    if sum(row.count(".") for row in grid.entries) > 1:
        return "holes"
    return None if pyzrl.check(grid, rules="rw3", engine="native").admissible else "rejected"


def first_fault(design, rng):
    """The same for a few grids of the design."""
    grids = (built(design, *shape) for shape in [(0, 0), (0, 3, rng), (1, 0, rng), (1, 2, rng)])
    return next(filter(None, map(fault_of, grids)), None)


def mutate_table(table, rng):
    """Ports stay in their columns and names stand twice, so that the mutant is not refused for its form."""
    cells = [(r, c) for r, row in enumerate(table) for c in range(len(row))]
    named = [(r, c) for r, c in cells if table[r][c].isdigit()]
    r, c = rng.choice(named)
    way = rng.choice(["names"] * 4 + ["column"] * 3 + ["row", "rows", "holes"])
    if way == "rows":
        s = rng.choice([s for s in range(len(table)) if s != r])
        table[r], table[s] = table[s], table[r]
    elif way == "holes":
        table[:] = [["." if sign == table[r][c] else sign for sign in row] for row in table]
    else:
        others = {
            "names": named,
            "column": [(s, d) for s, d in cells if d == c and table[s][d] != "*"],
            "row": [(s, d) for s, d in cells if s == r and table[s][d] not in "v^"],
        }[way]
        s, d = rng.choice(others)
        table[r][c], table[s][d] = table[s][d], table[r][c]


def mutate_stages(design, rng):
    stages, patterns = design["layouts"][0]["stages"], design["patterns"]
    k, other = rng.sample(range(len(stages) - 1), 2)
    names = rng.choice(stages)["patterns"]
    slot = rng.choice(list(names))
    way = rng.choice(["swap", "swap", "drop", "repeat", "pattern", "pattern", "idle", "slots"])
    if way == "swap":
        stages[k], stages[other] = stages[other], stages[k]
    elif way == "drop":
        del stages[k]
    elif way == "repeat":
        stages.insert(other, stages[k])
    elif way == "pattern":
        names[slot] = rng.choice([name for name in patterns if len(patterns[name][0]) == WIDTHS.get(slot, 4)])
    elif way == "idle" and len(names) > 1:
        del names[slot]
    elif len(fours := [slot for slot in names if slot not in WIDTHS]) > 1:
        first, second = rng.sample(fours, 2)
        names[first], names[second] = names[second], names[first]


def tall_patterns(design):
    return [name for name, table in design["patterns"].items() if len(table) > 1]


def mutant(n, seed):
    rng, design = random.Random(seed), part(n)
    original = json.dumps(design)
    while json.dumps(design) == original:
        if seed % 4 == 0:
            mutate_stages(design, rng)
        else:
            mutate_table(design["patterns"][rng.choice(tall_patterns(design))], rng)
    return design


def subtle_mutant(n, seed):
    """One that has the right count and is resolved, so that only its pairs of edges can fail."""
    rng, design = random.Random(seed), part(n)
    while True:
        name = rng.choice(tall_patterns(design))
        for _ in range(200):
            table = [list(row) for row in design["patterns"][name]]
            mutate_table(table, rng)
            changed = design | {"patterns": design["patterns"] | {name: table}}
            with suppress(Invalid):
                check_passes_on(Pattern(name, table))  # which is quicker, and stops most
                read_design(changed)
                if changed != design:
                    return changed


def campaign(make, n, seeds):
    """Each mutant with a faulty grid must be refused. Counts the mutants by that fault."""
    counts = Counter()
    for seed in seeds:
        design = make(n, seed)
        fault = first_fault(design, random.Random(seed))
        assert fault is None or refusal(design), f"the mutant {seed} for n = {n} is accepted, but has a grid: {fault}"
        counts[fault] += 1
    return counts


if __name__ == "__main__":
    first_n, first_seed, mutants = map(int, sys.argv[1:])
    for maker in (mutant, subtle_mutant):
        print(maker.__name__, dict(campaign(maker, first_n, range(first_seed, first_seed + mutants))))
