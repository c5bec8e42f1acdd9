"""Prove a design and store its certificate: python scripts/store_design.py [DESIGN.json] [-o FILE]

DESIGN.json has the `patterns` and `layouts` of docs/reference/certificates.md; by default the stored design is proved
again.
Nothing is written unless the checker accepts the certificate.
"""

import argparse
import gzip
import json
import sys
from pathlib import Path

from pyzrl.catalogue.design import DESIGN_FILE, stored_design
from pyzrl.checkers.main import verify
from pyzrl.checkers.reading import Invalid, Unreadable
from pyzrl.designs.splitting import design_lines
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import replacing_bytes, require_writable


def store(source: Path | None, target: Path) -> str:
    require_writable(target)
    design = stored_design() if source is None else json.loads(source.read_text(encoding="utf-8"))
    lines = list(design_lines(design, Clock(None)))
    statement = verify(lines)["statement"]
    with replacing_bytes(target) as file:
        file.write(gzip.compress("".join(f"{line}\n" for line in lines).encode(), mtime=0))
    return f"Wrote {target}: {len(lines) - 1} steps.\n{statement}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("design", nargs="?", type=Path)
    parser.add_argument("-o", "--output", type=Path, default=DESIGN_FILE, help="by default the stored file")
    args = parser.parse_args()
    try:
        print(store(args.design, args.output))
    except (Invalid, Unreadable, InputError, OSError, ValueError) as error:
        sys.exit(f"{args.design or DESIGN_FILE}: not stored: {error}")


if __name__ == "__main__":
    main()
