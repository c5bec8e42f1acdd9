"""The one outside fact: z(m,n), the most cells of an m x n grid that hold no C4."""

from math import comb

CULIK = "Culik's formula z(m,n) = m + C(n,2) for m >= C(n,2)"
TAN = "J. Tan, arXiv:2203.02283"

# For each n, the values z(n,n), z(n+1,n), ... up to where Culik's formula takes over.
TAN_VALUES = {
    4: (9, 10),
    5: (12, 14, 15, 17, 18),
    6: (16, 18, 19, 21, 22, 24, 25, 27, 28),
    7: (21, 22, 24, 25, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40),
    8: (24, 26, 28, 30, 32, 33, 35, 36, 38, 39, 41, 42, 44, 45, 47, 48, 50, 51, 53, 54),
}


def classical(rows: int, columns: int) -> "tuple[int, str] | None":
    """The value and who says so, or None if it is not known here."""
    m = max(rows, columns)
    n = min(rows, columns)
    if m >= comb(n, 2):
        return m + comb(n, 2), CULIK
    if n in TAN_VALUES:
        return TAN_VALUES[n][m - n], TAN
    return None
