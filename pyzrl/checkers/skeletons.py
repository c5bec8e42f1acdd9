"""A proof that a list of skeletons is complete. See "Values" in docs/reference/certificates.md.

A row is the set of its one-edges' columns, counted from 0.
"""

from itertools import chain, combinations, islice
from math import comb
from typing import Any

from pyzrl.checkers.reading import Invalid, Reader, Unreadable, is_integer, need

Rows = list[frozenset[int]]

MOST_COLUMNS_LISTED = 12


def read_permutation(written: Any, size: int) -> list[int]:
    is_list = isinstance(written, list) and all(map(is_integer, written))
    need(is_list and sorted(written) == list(range(size)), f"not a permutation of the numbers below {size}")
    return list(written)


def read_row(written: Any, n: int) -> frozenset[int]:
    need(isinstance(written, list) and all(is_integer(c) and 0 <= c < n for c in written), "not a list of columns")
    return frozenset(written)


def most_ones(rows: int, longest: int, pairs: int) -> int:
    """A bound on the one-edges in some rows of at most that length, which share out that many pairs of columns.

    To lengthen a row from k to k + 1 takes k more pairs, so it is best to lengthen the shortest rows first.
    """
    ones = 0
    for k in range(longest):
        if k > 0:
            rows = min(rows, pairs // k)
        ones += rows
        pairs -= rows * k
    return ones


def next_rows(rows: Rows, m: int, n: int, least: int) -> Rows:
    """Each row that can come next in a C4-free m x n grid that has `least` one-edges or more, longest rows first."""
    found = []
    for size in range(min(map(len, rows), default=n) + 1):
        ones = sum(map(len, rows)) + size
        pairs_left = comb(n, 2) - sum(comb(len(row), 2) for row in rows) - comb(size, 2)
        if pairs_left >= 0 and ones + most_ones(m - len(rows) - 1, size, pairs_left) >= least:
            if n > MOST_COLUMNS_LISTED:
                raise Unreadable(f"too large: skeletons are listed for at most {MOST_COLUMNS_LISTED} columns")
            for columns in map(frozenset, combinations(range(n), size)):
                if all(len(columns & row) <= 1 for row in rows):
                    found.append(columns)
    return found


def check_skeletons(m: int, n: int, least: int, reader: Reader) -> list[Rows]:
    """Up to permutations, every C4-free m x n grid with `least` one-edges or more is in the list that is returned."""
    listed: list[Rows] = [[]]
    for height in range(1, m + 1):
        ways = ((rows, row) for rows in listed for row in next_rows(rows, m, n, least))
        first = next(ways, None)
        if first is None:
            return []
        line = next(reader.objects, {})
        classes, moves = line.get("classes"), line.get("moves")
        if not (isinstance(classes, list) and isinstance(moves, list)):
            raise Invalid(f"expected the list of classes with {height} rows")
        need(all(isinstance(rows, list) and len(rows) == height for rows in classes), "a class has the wrong height")
        growths = list(islice(chain([first], ways), len(moves) + 1))  # no more are made than the file answers for
        counted = len(growths) if len(growths) <= len(moves) else f"more than {len(moves)}"
        need(len(moves) == len(growths), f"there are {counted} ways to add a row, and each needs a move")
        listed = [[read_row(row, n) for row in rows] for rows in classes]
        for k, (rows, row) in enumerate(growths):
            move = moves[k]
            need(isinstance(move, list) and len(move) == 2, "a move is a class and a permutation")
            need(is_integer(move[0]) and 0 <= move[0] < len(listed), "a move names no class of the list")
            permutation = read_permutation(move[1], n)
            moved = sorted(sorted(permutation[c] for c in columns) for columns in [*rows, row])
            need(moved == sorted(sorted(columns) for columns in listed[move[0]]), "a move does not give its class")
        need(len({move[0] for move in moves}) == len(listed), "a class of the list is given by no move")
    return listed
