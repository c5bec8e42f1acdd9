"""Compute entries of pyzrl/data/any_skeleton.json, and keep whatever is better than the table has.

python scripts/store_any_skeleton.py --moves 300000            anneal for z_2A in every shape that is open
python scripts/store_any_skeleton.py --time-limit 600 5x4 6x4  search, and certify the upper bound
python scripts/store_any_skeleton.py --rules strong --time-limit 60 4x4

With `--parts FILE`, the reducible parts that are learnt are kept there, and later runs start with them.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path
from typing import Any

import pyzrl
from pyzrl.api.asking import ask
from pyzrl.catalogue.elementary import counting_bound
from pyzrl.catalogue.lookup import grid_of
from pyzrl.catalogue.values import STORES, stored_records
from pyzrl.discovery.interval import tightened
from pyzrl.discovery.means import Means
from pyzrl.discovery.problem import Problem
from pyzrl.discovery.running.runner import Runner
from pyzrl.discovery.upper_bounds.certifying import write_value
from pyzrl.discovery.upper_bounds.irreducible import SecondOrder
from pyzrl.discovery.upper_bounds.parts import ReducibleParts
from pyzrl.model.grid import Grid
from pyzrl.model.question import C4_FREE
from pyzrl.results.bounds import Interval
from pyzrl.results.values import Entry
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.files import replacing
from pyzrl.runtime.processes import cores

CLOSURES = ("rw3", "rw3plus", "signed")


def table(rules: str) -> dict[str, Entry]:
    entries = pyzrl.table(number=rules) if rules == "z_2A" else pyzrl.table(rules=rules, any_skeleton=True)
    return {f"{entry.rows}x{entry.columns}": entry for entry in entries}


def arguments(entry: Entry) -> str:
    flags = {"z_2A": "--number z_2A", "strong": "--number z_A"}
    return f"{entry.rows} {entry.columns} " + flags.get(entry.rules, f"--rules {entry.rules} --any-skeleton")


def problem_of(entry: Entry, clock: Clock, seed: int) -> Problem:
    rules, number = ("signed", "z_2A") if entry.rules == "z_2A" else (entry.rules, None)
    return Problem(*ask(entry.rows, entry.columns, None, rules, (), number, True), Means(clock, seed=seed))


def lower_bound(entry: Entry, witness: Grid, command: str) -> dict[str, Any]:
    sets = CLOSURES if entry.rules in (*CLOSURES, "z_2A") else [entry.rules]
    return {
        "lower": witness.total,
        "command": command,
        "witness": list(map(" ".join, witness.written())),
        "accepted_by": next(rules for rules in sets if pyzrl.check(witness, rules=rules).admissible),
    }


def store(entry: Entry, changes: dict[str, Any]) -> None:
    records = {(record["rules"], record["columns"], record["rows"]): record for record in stored_records(C4_FREE)}
    key = entry.rules, entry.columns, entry.rows
    if key not in records:
        records[key] = {"rules": entry.rules, "rows": entry.rows, "columns": entry.columns}
        records[key] |= lower_bound(entry, entry.witness, entry.command)
        records[key] |= {"upper": entry.cell_bound, "upper_command": None, "certificate": None}
    records[key] |= changes
    if records[key]["lower"] > records[key]["upper"]:
        raise SystemExit(f"{arguments(entry)}: the bounds contradict each other")
    with replacing(STORES[C4_FREE]) as file:
        lines = ",\n".join(json.dumps(records[key]) for key in sorted(records))
        file.write(f'{{"version": 1, "entries": [\n{lines}\n]}}\n')


def anneal(entry: Entry, moves: int, seed: int) -> None:
    """Each total gets so many moves."""
    problem = problem_of(entry, Clock(None), seed)
    for total in range(entry.lower + 1, entry.upper + 1):
        campaign = problem.campaign(total)
        if campaign is None or (found := campaign.run(moves, Clock(None), 1)) is None:
            return
        command = f"pyzrl search {arguments(entry)} --total {total} --seed {seed} --from-scratch"
        store(entry, lower_bound(entry, problem.confirmed(found, total), command))


def exclude(entry: Entry, seconds: float, jobs: int, seed: int, parts: ReducibleParts) -> None:
    """For z_2A all the time goes into the upper bound."""
    runner = Runner(Clock(seconds), jobs, None, None)
    problem = problem_of(entry, runner.clock, seed)
    question = problem.question
    second_order = SecondOrder(problem, runner, parts) if question.asks_for_irreducible else None
    start = Interval(question, entry.lower_bound, counting_bound(question))
    found = tightened(start, problem, runner, exhaust=second_order.witness if second_order else None)
    witness, upper = found.lower and grid_of(found.lower, question), found.upper.total
    if witness is None:
        raise SystemExit(f"{arguments(entry)}: no grid at all")
    if found.undecided:
        print(f"undecided:\n{found.undecided}")
    command = f"pyzrl value {arguments(entry)}"
    if witness.total > entry.lower:
        store(entry, lower_bound(entry, witness, f"{command} --from-scratch"))
    if upper > entry.upper or upper == entry.cell_bound:
        return
    certificate = None
    if problem.rules.has_closure:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"{entry.rows}x{entry.columns}.jsonl.gz")
            proved, taken = write_value(problem, witness, upper, runner._replace(clock=Clock(None)), path, second_order)
            print(proved.statement)
            certificate = {"command": f"{command} --certificate {path.name}", "bytes": path.stat().st_size}
            certificate["seconds_to_verify"] = round(taken, 1)
    store(entry, {"upper": upper, "upper_command": command, "certificate": certificate})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shapes", nargs="*", metavar="MxN", help="default: all that are open")
    parser.add_argument("--rules", default="z_2A")
    parser.add_argument("--moves", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--parts", type=Path)
    args, parts = parser.parse_args(), ReducibleParts()
    for line in args.parts.read_text().splitlines() if args.parts and args.parts.exists() else ():
        parts.learn(json.loads(line))
    for shape in args.shapes or [shape for shape, entry in table(args.rules).items() if entry.lower < entry.upper]:
        start, known = time.monotonic(), len(parts.learnt)
        if args.moves:
            anneal(table(args.rules)[shape], args.moves, args.seed)
        if args.time_limit:
            exclude(table(args.rules)[shape], args.time_limit, cores(args.jobs), args.seed, parts)
        if args.parts:
            with args.parts.open("a") as file:
                file.writelines(json.dumps(part) + "\n" for part in parts.learnt[known:])
        entry, seconds = table(args.rules)[shape], time.monotonic() - start
        found = f"{entry.lower} to {entry.upper} of {entry.cell_bound}"
        print(f"{args.rules} {shape}: {found}, {len(parts.learnt) - known} new parts, {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
