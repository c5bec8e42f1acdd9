"""Families written out by plain substitution, random families, and a family certificate expanded to one member."""

import json
import random
from io import StringIO
from itertools import combinations

from support import DATA

import pyzrl
from pyzrl import engines, rulesets


def stored(name):
    return pyzrl.read_family(DATA / "families" / f"{name}.family")


def random_family(seed):
    rng = random.Random(seed)
    n, fixed_rows, block_rows = rng.randint(3, 5), rng.randint(2, 4), rng.randint(1, 2)
    links = "PQRS"[: rng.randint(1, min(4, block_rows * n // 2, fixed_rows * n // 2))]

    def rows(count, cells, suffix):
        while (room := count * n - len(cells)) > 0:
            kind = rng.choice("**.22" if room > 1 else "**.")
            cells += [kind] if kind != "2" else [f"x{len(cells)}{suffix}"] * 2
        rng.shuffle(cells)
        return [cells[k : k + n] for k in range(0, len(cells), n)]

    fixed = rows(fixed_rows, [f"{link}_{end}" for link in links for end in "0t"], "")
    block = rows(block_rows, [f"{link}_{end}" for link in links for end in ("i", "{i-1}")], "_i")
    cut = rng.randint(0, fixed_rows)
    return pyzrl.Family(fixed[:cut] + block + fixed[cut:])


def first_failure(family, last, rules="rw3plus"):
    loaded = rulesets.load(rules)
    return next(
        (t for t in range(last + 1) if not engines.compute(family.member(t), loaded, "native").admissible), None
    )


def certificate(family, **options):
    out = StringIO()
    pyzrl.certify(family, out, **options)
    return list(map(json.loads, out.getvalue().splitlines()))


def written_out(parts, t):
    """G_t from a certificate's family: the rows, each with its position and its row in the written family."""
    before, block, after = parts["before"], parts["block"], parts["after"]
    rows = [(0, r, row) for r, row in enumerate(before)]
    rows += [(i, len(before) + r, row) for i in range(1, t + 1) for r, row in enumerate(block)]
    rows += [(0, len(before) + len(block) + r, row) for r, row in enumerate(after)]
    return [
        (i, r, [x.replace("_{i-1}", f"_{i - 1}").replace("_i", f"_{i}").replace("_t", f"_{t}") for x in row])
        for i, r, row in rows
    ]


def expanded(items, t):
    """An ordinary certificate for G_t: its pairs in the order of their ranks, each with the rule of its type."""
    header = items[0]
    depth, period = header["depth"], header["period"]
    weights = {induction["level"]: induction["weights"] for induction in header["inductions"]}
    steps = {str([item["places"], item["gaps"]]): item for item in items if "places" in item}
    rows = written_out(header["family"], t)
    cells = [(i, [r + 1, c], [k, c]) for k, (i, r, row) in enumerate(rows, 1) for c, x in enumerate(row, 1) if x != "."]
    ranked = []
    for (i, p, x), (j, q, y) in combinations(sorted(cells), 2):
        gaps = [i, j - i, t + 1 - j]
        step = steps[str([[p, q], [gap if gap < depth else depth + (gap - depth) % period for gap in gaps]])]
        height = step.get("offset", 0) + sum(map(int.__mul__, weights.get(step["level"], [0] * 3), gaps))
        if step["rule"] != "saturation":
            ranked.append((step["level"], height, json.dumps({"rule": step["rule"], "cells": [x, y]})))
    grid = [row for _, _, row in rows]
    claim = {"admissible": True, "total": pyzrl.Grid(grid).total}
    start = {"format": "pyzrl-certificate", "version": 1, "rules": header["rules"], "claim": claim, "grid": grid}
    return [json.dumps(start), *(line for _, _, line in sorted(ranked))]
