"""Values at which to state a clause. A clause holds at all values, so a poor guess can only cost a proof."""

from collections.abc import Iterator, Sequence
from itertools import islice

from pyzrl.rule_proofs.formulas import Cell, label
from pyzrl.rule_proofs.program import Atom, Clause
from pyzrl.rule_proofs.terms import COLUMN, LABEL, ROW

__all__ = ["instances"]

Known = dict[str, str]
_REPEATS = 8  # how often the same guess may come up before the guessing ends


def instances(clause: Clause, head: Atom, cells: Sequence[Cell], most: int) -> list[tuple[str, ...]]:
    """Values for the variables that may give this head, from among these cells; none if there are too many."""
    guesses = islice(_completed(clause, _with({}, clause.head, head.arguments), cells), most * _REPEATS)
    found = dict.fromkeys(tuple(known[f"{{{k}}}"] for k in range(clause.size)) for known in guesses)
    return list(found) if len(found) <= most else []


def _with(known: Known, atom: Atom, values: Sequence[str | None]) -> Known:
    """What is known, and for the other variables of the atom these values."""
    pairs = zip(atom.arguments, values, strict=True)
    return {argument: value for argument, value in pairs if value and argument.startswith("{")} | known


def _values(atom: Atom, known: Known) -> list[str | None]:
    return [known.get(argument) if argument.startswith("{") else argument for argument in atom.arguments]


def _completed(clause: Clause, known: Known, cells: Sequence[Cell]) -> Iterator[Known]:
    for left, right in clause.equations:
        if (left in known) != (right in known):
            value = known.get(left) or known[right]
            known = known | {left: value, right: value}
    if len(known) == clause.size:
        yield known
    elif clause.rule is None:
        for values in _from_cells(clause.head, _values(clause.head, known), cells):
            yield _with(known, clause.head, values)
    else:
        atom = min((atom for atom in clause.positive if None in _values(atom, known)), key=lambda a: _rank(a, known))
        for values in _atoms(atom, _values(atom, known), cells):
            yield from _completed(clause, _with(known, atom, values), cells)


def _rank(atom: Atom, known: Known) -> tuple[bool, int]:
    """An atom of the geometry with some values comes first, since these often decide the rest."""
    values = _values(atom, known)
    return not (atom.predicate.is_static and any(values)), values.count(None) - 2 * sum(map(bool, values))


def _atoms(atom: Atom, values: list[str | None], cells: Sequence[Cell]) -> Iterator[list[str | None]]:
    if not atom.predicate.is_static:
        yield from _from_cells(atom, values, cells)
        return
    for clause in atom.predicate.clauses:
        for known in _completed(clause, _with({}, clause.head, values), cells):
            yield _values(clause.head, known)


def _from_cells(atom: Atom, values: list[str | None], cells: Sequence[Cell]) -> Iterator[list[str | None]]:
    """Each way to fill the gaps with the cells at hand, or their rows, columns and labels."""
    if None not in values:
        yield values
        return
    k, predicate = values.index(None), atom.predicate
    choices: Sequence[tuple[str, ...]]
    if k in predicate.cell_places and values[k + 1] is None:
        choices = cells
    elif predicate.signature == "cell/3" and predicate.kinds[k] == LABEL:
        choices = [(label((str(values[0]), str(values[1]))),)]
    else:
        choices = [({ROW: cell[0], COLUMN: cell[1], LABEL: label(cell)}[predicate.kinds[k]],) for cell in cells]
    for choice in dict.fromkeys(choices):
        yield from _from_cells(atom, [*values[:k], *choice, *values[k + len(choice) :]], cells)
