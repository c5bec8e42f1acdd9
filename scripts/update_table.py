"""Compute entries of pyzrl/data/values.json, and keep whatever is better than the stored ones.

python scripts/update_table.py --rules rw3plus --time-limit 60 9x5 10x5
python scripts/update_table.py --gaps          every stored entry that is still an interval
"""

import argparse
import json
from typing import Any

import pyzrl
from pyzrl.catalogue.values import STORES
from pyzrl.model.bounds import is_wide
from pyzrl.model.question import LIMITED
from pyzrl.runtime.files import replacing


def stored() -> dict[tuple[str, int, int], dict[str, Any]]:
    entries = json.loads(STORES[LIMITED].read_text())["entries"] if STORES[LIMITED].exists() else []
    return {(entry["rules"], entry["columns"], entry["rows"]): entry for entry in entries}


def save(entries: dict[tuple[str, int, int], dict[str, Any]]) -> None:
    with replacing(STORES[LIMITED]) as file:
        lines = ",\n".join(json.dumps(entries[key]) for key in sorted(entries))
        file.write(f'{{"version": 1, "entries": [\n{lines}\n]}}\n')


def update(rules: str, m: int, n: int, seconds: float, seed: int) -> None:
    if is_wide(m, n):
        raise SystemExit(f"{m} x {n} is a wide shape, and grow_table.py stores those")
    found = pyzrl.value(m, n, rules=rules, time_limit=seconds, seed=seed, from_scratch=True)
    if found.witness is None or found.lower is None or found.upper is None:
        raise SystemExit(f"no grid at all for {m} x {n}")
    shape = f"{m} {n}" + ("" if rules == "rw3plus" else f" --rules {rules}")
    entries = stored()
    entry = entries.setdefault(
        (rules, n, m), {"rules": rules, "rows": m, "columns": n, "lower": -1, "upper": m * n + 1}
    )
    if found.lower > entry["upper"] or found.upper < entry["lower"]:
        raise SystemExit(f"{rules} {m}x{n}: {found.lower} to {found.upper} contradicts the stored entry")
    if found.lower > entry["lower"]:
        command = (
            f"count {shape} --total {found.lower}"
            if found.exhaustive
            else f"search {shape} --total {found.lower} --seed {seed} --from-scratch"
        )
        entry |= {
            "lower": found.lower,
            "command": f"pyzrl {command}",
            "witness": list(map(" ".join, found.witness.written())),
        }
    if found.upper < entry["upper"]:
        entry.pop("certificate", None)
    if found.upper <= entry["upper"]:
        command = f"pyzrl value {shape}" + (f" --time-limit {seconds:g}" if seconds > 600 else "")
        entry |= {
            "upper": found.upper,
            "upper_command": command if found.excluded else None,
            "core_hours": found.core_hours,
        }
    if entry["lower"] == entry["upper"]:
        entry["core_hours"] = None
    save(entries)
    print(
        rules, f"{m}x{n}", entry["lower"], entry["upper"], "of", found.cell_bound, entry["core_hours"] or "", flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shapes", nargs="*", metavar="MxN")
    parser.add_argument("--rules", default="rw3plus")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--gaps", action="store_true")
    args = parser.parse_args()
    shapes = [tuple(map(int, shape.split("x"))) for shape in args.shapes]
    if args.gaps:
        shapes += [(entry.rows, entry.columns) for entry in pyzrl.table(rules=args.rules) if entry.lower < entry.upper]
    for m, n in shapes:
        update(args.rules, m, n, args.time_limit, args.seed)


if __name__ == "__main__":
    main()
