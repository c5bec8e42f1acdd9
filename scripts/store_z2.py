"""Enter values of z_2 into pyzrl/data/values.json, from their certificates. Each is replayed first.

pyzrl value 6 5 --number z_2 --certificate 6x5.jsonl.gz
python scripts/store_z2.py 6x5.jsonl.gz
"""

import argparse
import json
import time
from pathlib import Path

from update_table import save, stored

import pyzrl
from pyzrl.checkers.reading import lines_of
from pyzrl.model.bounds import cell_bound


def store(path: Path, time_limit: int | None) -> None:
    start = time.monotonic()
    proved = pyzrl.verify(path)
    seconds = round(time.monotonic() - start, 1)
    with path.open("rb") as file:
        header = json.loads(next(lines_of(file)))
    if not proved.valid or header.get("number") != "z_2":
        raise SystemExit(f"{path}: not a valid certificate of z_2")
    m, n = len(header["grid"]), len(header["grid"][0])
    if proved.upper == cell_bound(m, n):
        raise SystemExit(f"{path}: it excludes nothing")
    command = f"pyzrl value {m} {n} --number z_2" + (f" --time-limit {time_limit}" if time_limit else "")
    entries = stored()
    entries["z_2", n, m] = {
        "rules": "z_2",
        "rows": m,
        "columns": n,
        "lower": proved.lower,
        "upper": proved.upper,
        "command": command,
        "witness": list(map(" ".join, header["grid"])),
        "upper_command": command,
        "core_hours": None,
        "certificate": {
            "command": f"{command} --certificate {m}x{n}.jsonl.gz",
            "bytes": path.stat().st_size,
            "seconds_to_verify": seconds,
        },
    }
    save(entries)
    print(proved.statement)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("certificates", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=int, help="for the stored command, if its search needs more than usual")
    args = parser.parse_args()
    for path in args.certificates:
        store(path, args.time_limit)


if __name__ == "__main__":
    main()
