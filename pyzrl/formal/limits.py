"""What is too large for Coq."""

from pyzrl.runtime.errors import TooLarge

MOST_CELLS = 5_000  # Coq's natural numbers are unary, and it writes out a numeral only up to this
MOST_EDGES = 2_000  # a grid needs about one step for each pair of them
MOST_LINES = 2_000_000
MOST_CHARACTERS = 250_000_000
MOST_CHARACTERS_OF_A_VALUE = 50_000_000  # an exclusion takes about 15 core seconds for each million
MOST_TYPE_CHECKS = 1_000_000_000  # of a family: its pairs of cells, times the cases of their gaps
MOST_TYPES = 20_000_000  # the places in a family's table of steps, filled or not


def require_at_most(limit: int, found: int, what: str) -> None:
    if found > limit:
        raise TooLarge(f"too large for Coq: the limit is {limit:,} {what}, and this has {found:,}")
