"""Make pyzrl/data/parts.jsonl.gz anew: the small reducible grids that the search for z_2 learns on some shapes.

python scripts/store_parts.py

The plans of z_2 and z_2A are made with these parts, so other parts would need a new version of the state file.
"""

import gzip
import json

from pyzrl import rulesets
from pyzrl.catalogue.values import stored_witnesses
from pyzrl.discovery.means import Means
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import HEADING, STORE, ReducibleParts
from pyzrl.model.bounds import total_bound
from pyzrl.model.criteria import IRREDUCIBLE
from pyzrl.model.grid import Grid
from pyzrl.model.question import LIMITED, Question
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import replacing_bytes

SHAPES = [(3, 2), (4, 3), (4, 4), (6, 3), (5, 4), (5, 5), (6, 4), (6, 5), (7, 4), (7, 5), (10, 3), (8, 4), (6, 6)]
SHAPES += [(7, 6), (8, 5), (7, 7), (9, 4), (10, 4), (10, 5)]
MOST_TWO_EDGES = 4  # larger parts are many, and each rules out little

if __name__ == "__main__":
    parts, runner = ReducibleParts(stored=()), Runner(Clock(None), 1, None, None)
    for m, n in SHAPES:
        problem = Problem(Question(m, n, LIMITED, IRREDUCIBLE), rulesets.load("signed"), Means(runner.clock))
        search, lower = SecondOrder(problem, runner, parts), stored_witnesses(n).get(m, problem.space.start).total
        survivors = (total for total in range(total_bound(m, n), lower, -1) if search.survivor(total))
        print(f"{m}x{n}: {lower} to {next(survivors, lower)}, and {len(parts.learnt)} parts so far", flush=True)
    kept = [part for part in parts.learnt if Grid(part["grid"]).two_edges <= MOST_TWO_EDGES]
    lines = "".join(json.dumps(item, separators=(",", ":")) + "\n" for item in [HEADING, *kept])
    with replacing_bytes(STORE) as file:
        file.write(gzip.compress(lines.encode(), mtime=0))
