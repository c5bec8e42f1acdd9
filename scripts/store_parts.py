"""Make pyzrl/data/parts.jsonl.gz anew: the small reducible grids that the search for z_2 learns on some shapes.

python scripts/store_parts.py

The plans of z_2 and z_2A are made with these parts, so other parts would need a new version of the state file.
"""

import gzip
import json

from pyzrl.catalogue.values import stored_witness
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import HEADING, STORE, ReducibleParts
from pyzrl.model.grid import Grid
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import replacing_bytes

SHAPES = [(3, 2), (4, 3), (4, 4), (6, 3), (5, 4), (5, 5), (6, 4), (6, 5), (7, 4), (7, 5), (10, 3), (8, 4), (6, 6)]
SHAPES += [(7, 6), (8, 5), (7, 7), (9, 4), (10, 4), (10, 5)]
MOST_TWO_EDGES = 4  # larger parts are many, and each rules out little

if __name__ == "__main__":
    parts, runner = ReducibleParts(stored=()), Runner(Clock(None), 1, None, None)
    for m, n in SHAPES:
        value = SecondOrder(Problem(m, n, "signed", "auto"), runner, parts).value(stored_witness("signed", m, n))
        print(f"{m}x{n}: {value.lower} to {value.upper}, and {len(parts.learnt)} parts so far", flush=True)
    kept = [part for part in parts.learnt if Grid(part["grid"]).two_edges <= MOST_TWO_EDGES]
    lines = "".join(json.dumps(item, separators=(",", ":")) + "\n" for item in [HEADING, *kept])
    with replacing_bytes(STORE) as file:
        file.write(gzip.compress(lines.encode(), mtime=0))
