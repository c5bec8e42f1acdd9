"""Check the printed tables with rows and indices as symbols.

Labels that are written alike are one edge throughout a range, and rows with different names are different
rows. Labels written differently may be one edge at an end of the range (P_i-2 is P_0 at i = 2). That does no
harm: a rectangle and a ground speak of the defect, which is 0 for a resolved edge with itself too.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations, product

from pyzrl.model.grid import board_of
from pyzrl.model.kt import SEED_ROWS, kt_grid
from pyzrl.paper.cases import CASES, SEED_ORDER, Case, Template, old_labels, seed_template, template
from pyzrl.paper.tables import Printed, Row
from pyzrl.results.audits import TableCheck

__all__ = ["check_tables"]

Labels = frozenset[str]
Grounds = Mapping[str, Callable[[str, str], bool]]

_PATH_COLUMNS = {"P": {1, 2}, "Q": {3, 4}}
_PATH_START = {"P": "9", "Q": "7"}


class _View:
    """A template with the rows and columns of each label."""

    def __init__(self, rows: Template) -> None:
        self.at = {(name, c): label for name, row in rows.items() for c, label in enumerate(row, 1)}
        self.rows: dict[str, set[str]] = defaultdict(set)
        self.columns: dict[str, set[int]] = defaultdict(set)
        for (name, c), label in self.at.items():
            self.rows[label].add(name)
            self.columns[label] |= _PATH_COLUMNS.get(label[0], {c})
        self.grounds: Grounds = {
            "I": lambda x, y: x == y,
            "C": lambda x, y: bool(self.columns[x] & self.columns[y]),
            "L": lambda x, y: bool(self.columns[x] & self.columns[y] or self.rows[x] & self.rows[y]),
        }

    def faults(self, row: Row, grounds: Grounds) -> Iterator[str]:
        """What is wrong with one printed path."""
        pair = Labels(row.target)
        if unknown := sorted({*row.target, *row.terminal} - set(self.at.values())):
            yield f"row {row.id}: {unknown[0]} is no label of the grid at this stage of the proof"
            return
        for k, (r, s, c, d) in enumerate(row.rectangles, 1):
            where = f"row {row.id}: rectangle {k} ({r},{s};{c},{d})"
            if r == s or c == d or not {(r, c), (s, d)} <= self.at.keys():
                yield f"{where} is not a genuine rectangle of the grid"
                return
            diagonals = [Labels((self.at[r, c], self.at[s, d])), Labels((self.at[r, d], self.at[s, c]))]
            if pair not in diagonals:
                yield f"{where} does not have {_bracket(pair)} as a diagonal at this stage of the proof"
                return
            pair = diagonals[1 - diagonals.index(pair)]
        if pair != Labels(row.terminal):
            yield f"row {row.id}: the path ends at {_bracket(pair)}, not at {_bracket(row.terminal)}"
        elif row.ground not in grounds:
            allowed = ", ".join(grounds)
            yield f"row {row.id}: the ground {row.ground} is circular or unknown here; this table has {allowed}"
        elif not grounds[row.ground](*row.terminal):
            circle = " (not proved before this row: circular)" if row.ground in "BE" else ""
            yield f"row {row.id}: {_bracket(pair)} does not have the ground {row.ground}{circle}"


def _bracket(pair: Iterable[str]) -> str:
    return f"[{min(pair := list(pair))}, {max(pair)}]"


def _coverage(table: str, rows: list[Row], needed: list[Labels]) -> Iterator[str]:
    """The rows must list exactly the targets that have no ground."""
    listed: set[Labels] = set()
    for row in rows:
        if Labels(row.target) in listed or Labels(row.target) not in needed:
            yield f"row {row.id}: {_bracket(row.target)} is listed twice, or is no ungrounded target of this table"
        listed.add(Labels(row.target))
    if missing := [pair for pair in needed if pair not in listed]:
        numbers = defaultdict(set)
        for row in rows:
            prefix = row.id.rstrip("0123456789")
            numbers[prefix].add(row.id[len(prefix) :])
        skipped = [f"{x}{k}" for x, seen in numbers.items() for k in range(1, len(seen) + 2) if str(k) not in seen]
        yield f"{table}: a row is missing (perhaps {' or '.join(skipped) or 'all'}) for " + ", ".join(
            map(_bracket, missing)
        )


def _counts(table: str, found: tuple[int, ...], printed: tuple[int, ...]) -> list[str]:
    return [] if found == printed else [f"{table}: the counts are {found}, but the paper says {printed}"]


def _longest(rows: list[Row]) -> str:
    return f"longest path {max((len(row.rectangles) for row in rows), default=0)}"


def _resolution(rows: list[Row]) -> TableCheck:
    board, problems = board_of(kt_grid(SEED_ROWS)), []
    companions = {label: board.companion(halves) for label, halves in board.halves.items()}
    known = {label for label, other in companions.items() if other is None or other in board.halves.values()}
    order = [f"b_{row.id[1:]}" for row in rows]
    for label, row in zip(order, rows, strict=True):
        hidden = {x for x in board.halves if x not in known}
        stage = {
            r: [f"v_{r}_{c}" if x in hidden else x for c, x in enumerate(xs, 1)] for r, xs in seed_template().items()
        }
        view, other = _View(stage), companions.get(label)
        if other is None or Labels(view.at[str(r), c] for r, c in map(board.cell, other)) != Labels(row.target):
            problems.append(f"row {row.id}: {_bracket(row.target)} is not the companion of {label} at this stage")
        problems += view.faults(row, view.grounds)
        known.add(label)
    problems += [f"resolution: row R{label[2:]} is missing" for label in board.halves if label not in known]
    if order != [f"b_{j}" for j in SEED_ORDER]:
        problems.append(f"resolution: the rows {' '.join(row.id for row in rows)} are not in the paper's order")
    summary = ", ".join(f"{label} {len(row.rectangles)}" for label, row in zip(order, rows, strict=True))
    return TableCheck("resolution", "t = 0", f"order and lengths {summary}", tuple(problems))


def _seed(printed: Printed) -> Iterator[TableCheck]:
    view = _View(seed_template())
    twos = [label for label in view.rows if label.startswith("b_")]
    ones = [label for label in view.rows if label not in twos]
    on_line = view.grounds["L"]
    proved = {Labels(pair) for pair in combinations(twos, 2) if on_line(*pair)}
    grounds = {**view.grounds, "B": lambda x, y: Labels((x, y)) in proved}

    rows, problems = printed["seed-two-two"], list[str]()
    needed = [Labels(pair) for pair in combinations(twos, 2) if not on_line(*pair)]
    found: tuple[int, ...] = (len(proved), len(rows))
    for row in rows:
        problems += view.faults(row, grounds)
        proved.add(Labels(row.target))
    problems += [*_coverage("seed-two-two", rows, needed), *_counts("seed-two-two", found, (115, 56))]
    yield TableCheck("two-edge pairs", "t = 0", "{} + {}".format(*found) + f"; {_longest(rows)}", tuple(problems))

    short, long = printed["seed-mixed-one"], printed["seed-mixed-long"]
    needed = [Labels(pair) for pair in product(ones, twos) if not on_line(*pair)]
    found = (len(ones) * len(twos) - len(needed), len(short), len(long))
    problems = [fault for row in short + long for fault in view.faults(row, grounds)]
    problems += [f"row {row.id}: not a path of one transfer" for row in short if len(row.rectangles) != 1]
    problems += [*_coverage("seed-mixed", short + long, needed), *_counts("seed-mixed", found, (210, 147, 61))]
    yield TableCheck("mixed pairs", "t = 0", "{} + {} + {}".format(*found) + f"; {_longest(long)}", tuple(problems))

    cells = [cell for cell, label in view.at.items() if label in ones]
    good = sum(
        r == s or c == d or not {view.at[r, d], view.at[s, c]} <= set(ones) for (r, c), (s, d) in combinations(cells, 2)
    )
    summary = f"{good}, each on a line or facing a two-edge"
    yield TableCheck("one-edge pairs", "t = 0", summary, tuple(_counts("one-edge pairs", (good,), (231,))))


def _interface(case: Case, rows: list[Row]) -> TableCheck:
    view, old = _View(template(case)), old_labels(case)

    def by_path_lemma(x: str, y: str) -> bool:
        """x is on a path, and y has a cell in a row of that path and outside its columns."""
        if x[0] not in _PATH_COLUMNS:
            return False
        along = {_PATH_START[x[0]], "w", *case.rows}
        cells = (cell for cell, label in view.at.items() if label == y)
        # Every P_k and Q_k has a cell in an inserted row, whether or not the template shows it.
        other_path = y[0] in _PATH_COLUMNS and y[0] != x[0]
        return other_path or any(r in along and c not in _PATH_COLUMNS[x[0]] for r, c in cells)

    grounds: dict[str, Callable[[str, str], bool]] = {
        **view.grounds,
        "H": lambda x, y: by_path_lemma(x, y) or by_path_lemma(y, x),
    }
    targets = [(f"{path}_{k}", label) for k in case.chain for path in "PQ" for label in old]
    needed = [Labels(pair) for pair in targets if not any(holds(*pair) for holds in grounds.values())]
    if case.table == "prefix":  # index 2 is interior for t >= 3 and terminal for t = 2, and neither table has E
        grounds["E"] = lambda x, y: (x in ("P_2", "Q_2") and y in old) or (y in ("P_2", "Q_2") and x in old)
    found = (len(targets) - len(needed), len(rows))
    problems = [f"{case.table}: row r_{k} leaves the grid" for k in case.rows.values() if not case.exists(k)]
    problems += [fault for row in rows for fault in view.faults(row, grounds)]
    problems += [*_coverage(case.table, rows, needed), *_counts(case.table, found, case.counts)]
    return TableCheck(case.table, case.range, "{} + {}".format(*found) + f"; {_longest(rows)}", tuple(problems))


def check_tables(printed: Printed) -> list[TableCheck]:
    """The seed's tables on K_0, and each interface table throughout its range."""
    interface = (_interface(case, printed[case.table]) for case in CASES)
    return [_resolution(printed["resolution"]), *_seed(printed), *interface]
