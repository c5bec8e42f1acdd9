"""From a file to a verdict on it: the first line says what kind of certificate it is."""

import sys
from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor

from pyzrl.checkers.admissible import check_admissible, what_admissible_proves
from pyzrl.checkers.all_members import verify_family
from pyzrl.checkers.grids import Grid, picture, read_rules
from pyzrl.checkers.not_admissible import check_closed, read_unsettled
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, is_integer, lines_of, need
from pyzrl.checkers.reducible import verify_reducible
from pyzrl.checkers.values import verify_value


def verify_grid(header: Json, reader: Reader) -> Json:
    """A certificate that one grid is admissible, or that it is not."""
    grid = Grid(header.get("grid"))
    rules = read_rules(header.get("rules"))
    claim = header.get("claim", {})
    need(isinstance(claim, dict) and set(claim) == {"admissible", "total"}, "the claim is malformed")
    need(isinstance(claim["admissible"], bool), "the claim is neither true nor false")
    need(is_integer(claim["total"]) and claim["total"] == grid.total, "the claimed total is not the grid's")

    if claim["admissible"]:
        check_admissible(grid, rules, reader.objects)
        statement, outside_facts = what_admissible_proves(grid, rules)
    else:
        check_closed(grid, rules, read_unsettled(grid, reader.objects))
        statement = f"This {grid.rows} x {grid.columns} grid is not admissible under {rules}."
        statement += " That does not show it to be reducible."
        outside_facts = []
    return {
        "kind": "grid",
        "admissible": claim["admissible"],
        "irreducible": True if claim["admissible"] else None,
        "rules": rules,
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": outside_facts,
    }


KINDS = {
    "pyzrl-certificate": verify_grid,
    "pyzrl-family": verify_family,
    "pyzrl-value": verify_value,
    "pyzrl-reducible": verify_reducible,
}


def verify_any(reader: Reader) -> Json:
    """Replay a certificate, and return what it proves. Raises Unreadable or Invalid, naming the line."""
    try:
        header = next(reader.objects, None)
        if header is None:
            raise Unreadable("the file is empty")
        kind = header.get("format")
        version = header.get("version")
        if not (isinstance(kind, str) and kind in KINDS and is_integer(version) and version == 1):
            raise Unreadable("not a pyzrl certificate of version 1, the only one known here")
        proved = KINDS[kind](header, reader)
    except Unreadable as error:
        raise Unreadable(f"{reader.place()}: {error}") from None
    except Invalid as error:
        raise Invalid(f"{reader.place()}: {error}") from None
    proved["steps"] = reader.lines_read - 1
    return proved


def verify(lines: Iterable[str], helpers: Executor | None = None) -> Json:
    return verify_any(Reader(lines, helpers))


def report(proved: Json) -> str:
    lines = picture(proved["grid"])
    lines.append(f"Valid: {proved['steps']} steps replayed.")
    lines.append(proved["statement"])
    lines.append(f"Outside facts: {'; '.join(proved['outside_facts']) or 'none'}.")
    return "\n".join(lines)


def main(arguments: list[str]) -> int:
    """Exit status 0: valid. 1: invalid. 2: the file could not be checked, which says nothing of its claim."""
    if len(arguments) != 1:
        print("usage: python checker.py FILE", file=sys.stderr)
        return 2
    try:
        with open(arguments[0], "rb") as file, ProcessPoolExecutor() as helpers:
            proved = verify(lines_of(file), helpers)
    except Invalid as error:
        print(f"Invalid: {error}", file=sys.stderr)
        return 1
    except (Unreadable, OSError) as error:
        print(f"Unreadable: {error}", file=sys.stderr)
        return 2
    except (MemoryError, BrokenExecutor):
        print("Unreadable: too large for the memory of this machine", file=sys.stderr)
        return 2
    print(report(proved))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
