"""z(m,n), the most cells of an m x n grid that hold no C4.

A row with k of them has C(k,2) >= k - 1 pairs of columns, and no pair is in two rows. So z(m,n) <= m + C(n,2).
For m >= C(n,2) that is met, with a row for each pair. For smaller m the value is an outside fact.
"""

from math import comb

TAN = "J. Tan, arXiv:2203.02283"

# For each n, the values z(n,n), z(n+1,n), ... for m < C(n,2).
TAN_VALUES = {
    4: (9, 10),
    5: (12, 14, 15, 17, 18),
    6: (16, 18, 19, 21, 22, 24, 25, 27, 28),
    7: (21, 22, 24, 25, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40),
    8: (24, 26, 28, 30, 32, 33, 35, 36, 38, 39, 41, 42, 44, 45, 47, 48, 50, 51, 53, 54),
}


def classical(rows: int, columns: int) -> "tuple[int, str | None] | None":
    """The value and its source, if it needs one; or None if it is not known here."""
    m = max(rows, columns)
    n = min(rows, columns)
    if m >= comb(n, 2):
        return m + comb(n, 2), None
    if n in TAN_VALUES:
        return TAN_VALUES[n][m - n], TAN
    return None
