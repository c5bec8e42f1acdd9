"""Store the families of folders that `pyzrl theorem` wrote: python scripts/store_families.py FOLDER..."""

import shutil
import sys
from pathlib import Path

import pyzrl

STORE = Path(pyzrl.__file__).parent / "data" / "families"

for path in (path for folder in sys.argv[1:] for path in sorted(Path(folder).glob("*.family"))):
    family = pyzrl.read_family(path)
    parity = "" if family.block_rows == 1 else "_odd" if family.fixed_rows % 2 else "_even"
    print(shutil.copyfile(path, STORE / f"n{family.columns}{parity}.family"))
