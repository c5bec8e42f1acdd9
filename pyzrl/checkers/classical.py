"""z(m,n), the most cells of an m x n grid that hold no C4.

For every whole p and k, C(k,2) >= pk - C(p+1,2), since the difference is (k - p)(k - p - 1)/2. A row with k of the
cells has C(k,2) pairs of columns, and no pair is in two rows. So C(n,2) >= p z(m,n) - m C(p+1,2): Roman's bound.
With p = 1 it is m + C(n,2), which for m >= C(n,2) is met with a row for each pair.
A value below Roman's bound is an outside fact.
"""

from math import comb, isqrt

TAN = "J. Tan, arXiv:2203.02283"
AFZALY_MCKAY = "Afzaly and McKay, at second hand from arXiv:1604.01257"

# For each n, the values z(n,n), z(n+1,n), ... as far as Tan has them exactly, for m < C(n,2).
TAN_VALUES = {
    4: (9, 10),
    5: (12, 14, 15, 17, 18),
    6: (16, 18, 19, 21, 22, 24, 25, 27, 28),
    7: (21, 22, 24, 25, 27, 28, 30, 31, 33, 34, 36, 37, 39, 40),
    8: (24, 26, 28, 30, 32, 33, 35, 36, 38, 39, 41, 42, 44, 45, 47, 48, 50, 51, 53, 54),
    9: (29, 31, 33, 36, 37, 39, 40, 42, 43, 45, 46, 48, 49, 51, 52, 54, 55, 57, 58, 60, 61, 63, 64, 66, 67, 69, 70),
    10: (34, 36, 39, 40, 42, 44, 46, 47, 49, 51, 52, 54, 55, 57, 58, 60, 61, 63, 64, 66, 67, 69, 70, 72, 73, 75),
    11: (39, 42, 44, 45, 47, 50, 51, 53, 55, 57, 59, 60, 62, 63, 65, 66, 68, 69, 71, 72, 74, 75, 77, 78, 80),
    12: (45, 48, 49, 51, 53, 55, 57, 60, 61, 63, 65, 66, 68, 70, 72, 73, 75, 76, 78, 79, 81, 82, 84, 85),
    13: (52, 53, 55, 57, 59, 61, 64, 66, 67, 69, 71, 73, 75, 78, 79, 81, 82, 84, 85, 87, 88, 90, 91),
    14: (56, 58, 60, 63, 65, 68, 70, 72, 73, 75, 78, 80, 82, 84, 86, 87, 89, 91, 92, 94, 96, 98),
    15: (61, 64, 67, 69, 72, 75, 77, 78, 80, 82, 85, 86, 88, 91, 93, 95, 96, 98, 100, 102, 105),
    16: (67, 70, 73, 76, 80, 81, 83, 85, 87, 90, 91, 93, 96, 98, 100, 102, 103),
    17: (74, 77, 80, 84, 85, 87, 89, 91, 94, 96, 98, 101, 102),
    18: (81, 84, 88, 90, 91, 93, 96, 99, 101, 103),
    19: (88, 92, 95, 96, 98, 100, 103, 106),
    20: (96, 100, 101, 103, 105, 108, 111),
    21: (105, 106, 108, 110),
    22: (108, 110, 114),
    23: (115, 118),
    24: (122,),
}

# For each n, the value z(n,n).
AFZALY_MCKAY_VALUES = {25: 130, 26: 138, 27: 147, 28: 156, 29: 165, 30: 175}

# For each n, more m for which some grid is known to meet Roman's bound. No statement of the checker rests on these.
ROMAN_IS_MET = {
    **{n: list(range(36, comb(n, 2))) for n in range(10, 16)},
    16: [33, 34, 35, 36, *range(45, 120)],
    17: [30, 31, 32, 33, 34, 35],
    18: [35],
    19: [35],
    20: [29],
    21: [29],
    22: [29, 30],
    23: [29, 30],
    24: [30],
    **{q * q + q + 1: [q * q + q + 1] for q in (5, 7, 8, 9, 11, 13, 16, 17, 19)},  # the projective planes
}


def roman_bound(rows: int, columns: int) -> int:
    """An upper bound on z. Any p gives one; the best is the least p with m C(p+1,2) >= C(n,2), near this root."""
    m = max(rows, columns)
    n = min(rows, columns)
    root = isqrt(n * (n - 1) // m)
    return min((comb(n, 2) + m * comb(p + 1, 2)) // p for p in (root, root + 1) if p >= 1)


def most_one_edges(rows: int, columns: int) -> "tuple[int, str | None]":
    """The least upper bound on z that is known here, and its source if it needs one."""
    m = max(rows, columns)
    n = min(rows, columns)
    counted = roman_bound(m, n)
    if m - n < len(TAN_VALUES.get(n, ())) and TAN_VALUES[n][m - n] < counted:
        return TAN_VALUES[n][m - n], TAN
    if m == n and n in AFZALY_MCKAY_VALUES:
        return AFZALY_MCKAY_VALUES[n], AFZALY_MCKAY
    return counted, None


def classical(rows: int, columns: int) -> "tuple[int, str | None] | None":
    """The value, and the source of its upper bound if that needs one; or None if it is not known here."""
    m = max(rows, columns)
    n = min(rows, columns)
    if m >= comb(n, 2):
        return m + comb(n, 2), None
    is_cited = m - n < len(TAN_VALUES.get(n, ())) or (m == n and n in AFZALY_MCKAY_VALUES)
    if is_cited or m in ROMAN_IS_MET.get(n, ()):
        return most_one_edges(m, n)
    return None
