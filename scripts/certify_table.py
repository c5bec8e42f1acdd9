"""Certify the upper bounds of pyzrl/data/values.json, and store each certificate's size and time to verify.

python scripts/certify_table.py                        every entry that lacks a certificate, but for 14x4
python scripts/certify_table.py --rules signed 7x5     these shapes
"""

import argparse

from update_table import save, stored

import pyzrl
from pyzrl.discovery.upper_bounds.recertifying import certify_entry

CERTIFIED_RULES = ("rw3plus", "rw3", "signed")
TOO_LARGE = ("14x4",)  # for a file; `pyzrl value --certificate /dev/null` needs none


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shapes", nargs="*", metavar="MxN")
    parser.add_argument("--rules", choices=CERTIFIED_RULES)
    args = parser.parse_args()
    for rules in [args.rules] if args.rules else CERTIFIED_RULES:
        for entry in pyzrl.table(rules=rules):
            shape = f"{entry.rows}x{entry.columns}"
            if (rules, entry.columns, entry.rows) not in stored():  # its bounds are passed on from other sets
                continue
            is_due = entry.upper_command and not entry.certificate and shape not in TOO_LARGE
            if shape in args.shapes if args.shapes else is_due:
                record = certify_entry(entry)
                entries = stored()
                entries[rules, entry.columns, entry.rows]["certificate"] = record
                save(entries)
                print(rules, shape, record, flush=True)


if __name__ == "__main__":
    main()
