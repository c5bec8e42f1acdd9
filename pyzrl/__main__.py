"""`python -m pyzrl` is the `pyzrl` command."""

import sys

from pyzrl.cli import main

if __name__ == "__main__":
    sys.exit(main())
