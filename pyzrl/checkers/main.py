"""From a file to a verdict on it: the first line says what kind of certificate it is."""

import os
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress

from pyzrl.checkers.admissible import check_admissible, what_admissible_proves
from pyzrl.checkers.all_members import verify_family
from pyzrl.checkers.any_skeleton import verify_any_skeleton
from pyzrl.checkers.cited import verify_cited_value
from pyzrl.checkers.complete import verify_complete
from pyzrl.checkers.cores import usable_cores
from pyzrl.checkers.designs import verify_design
from pyzrl.checkers.grids import Grid, picture, read_claim
from pyzrl.checkers.not_admissible import check_closed, read_unsettled
from pyzrl.checkers.reading import Invalid, Json, Reader, Unreadable, is_integer, lines_of
from pyzrl.checkers.reducible import verify_reducible
from pyzrl.checkers.rules import WHOLE_SETS, read_rules
from pyzrl.checkers.unpacking import packing_of
from pyzrl.checkers.values import verify_value


def verify_grid(header: Json, reader: Reader) -> Json:
    """A certificate that one grid is admissible, or that it is not."""
    grid = Grid(header.get("grid"))
    rules = read_rules(header.get("rules"))
    admissible = read_claim(grid, header)
    if admissible:
        check_admissible(grid, rules, reader.objects)
        statement, outside_facts = what_admissible_proves(grid, rules)
    else:
        check_closed(grid, rules, read_unsettled(grid, reader.objects))
        statement = f"This {grid.rows} x {grid.columns} grid is not admissible under {rules}."
        statement += " That does not show it to be reducible."
        outside_facts = []
    return {
        "kind": "grid",
        "admissible": admissible,
        "irreducible": True if admissible else None,
        "rules": rules,
        "grid": header["grid"],
        "statement": statement,
        "outside_facts": outside_facts,
    }


KINDS = {
    "pyzrl-certificate": verify_grid,
    "pyzrl-complete": verify_complete,
    "pyzrl-family": verify_family,
    "pyzrl-design": verify_design,
    "pyzrl-value": verify_value,
    "pyzrl-cited-value": verify_cited_value,
    "pyzrl-any-skeleton": verify_any_skeleton,
    "pyzrl-reducible": verify_reducible,
}


def has_version_2(kind: object, rules: object) -> bool:
    """For a value, version 2 adds reducible parts. For a grid or a family it adds the rule sets that 1 lacks."""
    if kind == "pyzrl-certificate":
        return rules not in list(WHOLE_SETS)
    if kind == "pyzrl-family":
        return rules not in ["rw3", "rw3plus"]
    return kind in ["pyzrl-value", "pyzrl-any-skeleton"]


def verify_any(reader: Reader) -> Json:
    """Replay a certificate, and return what it proves. Raises Unreadable or Invalid, naming the line."""
    try:
        header = next(reader.objects, None)
        if header is None:
            raise Unreadable("the file is empty")
        kind = header.get("format")
        version = header.get("version")
        is_known = is_integer(version) and (version == 1 or (version == 2 and has_version_2(kind, header.get("rules"))))
        if not (isinstance(kind, str) and kind in KINDS and is_known):
            raise Unreadable("not a pyzrl certificate of version 1, or of a kind with a version 2; no other is known")
        proved = KINDS[kind](header, reader)
    except Unreadable as error:
        raise Unreadable(f"{reader.place()}: {error}") from None
    except Invalid as error:
        raise Invalid(f"{reader.place()}: {error}") from None
    proved["steps"] = reader.lines_read - 1
    return proved


def verify(lines: Iterable[str], helpers: "Executor | None" = None) -> Json:
    return verify_any(Reader(lines, helpers))


def report(proved: Json) -> str:
    lines = picture(proved["grid"]) if proved.get("grid") else []
    lines.append(f"Valid: {proved['steps']} steps replayed.")
    lines.append(proved["statement"])
    lines.append(f"Outside facts: {'; '.join(proved['outside_facts']) or 'none'}.")
    return "\n".join(lines)


@contextmanager
def other_cores() -> Iterator["Executor | None"]:
    """A pool of processes, or None where there is one core or the system allows no pool."""
    pool = None
    with suppress(Exception):
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import active_children

        if usable_cores() > 1:
            pool = ProcessPoolExecutor(usable_cores())
    try:
        yield pool
    finally:
        if pool is not None:
            with suppress(Exception):
                pool.shutdown(cancel_futures=True)
            for worker in active_children():  # of a pool that started only in part; Python would wait for them
                worker.terminate()


def outcome(arguments: list[str]) -> tuple[int, str]:
    """Exit status 0: valid. 1: invalid. 2: the file could not be checked, which says nothing of its claim."""
    if len(arguments) != 1:
        return 2, "usage: python checker.py FILE"
    try:
        with open(arguments[0], "rb") as file, other_cores() as helpers:
            is_packed, lines = packing_of(file) is not None, lines_of(file)
            try:
                return 0, report(verify(lines, helpers))
            except Invalid:
                if is_packed:  # until the checksum at the end is read, damage looks like a wrong step
                    for _ in lines:
                        pass
                raise
    except Invalid as error:
        return 1, f"Invalid: {error}"
    except (Unreadable, OSError) as error:
        return 2, f"Unreadable: {error}"
    except MemoryError:
        return 2, "Unreadable: too large for the memory of this machine"
    except Exception as error:  # Python's own status for this is 1
        return 2, f"Not checked: the checker failed with {error!r}"


def say(text: str, *, as_error: bool) -> bool:
    """Print the text, and return whether that worked."""
    stream = sys.stderr if as_error else sys.stdout
    if stream is None:
        return False
    try:
        print(text, file=stream, flush=True)
    except (OSError, ValueError):
        with suppress(OSError, ValueError):  # or Python would try again on the way out, and change the status
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return False
    return True


def main(arguments: list[str]) -> int:
    status, text = outcome(arguments)
    if not say(text, as_error=status != 0) and status == 0:
        say("The certificate is valid, but what it proves cannot be written to standard output.", as_error=True)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
