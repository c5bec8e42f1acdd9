"""Prove that a program derives all that another set does, and accepts whatever that accepts.

It needs a *carrier*: predicates on two cells whose pairs reach all that the engines read, and make the program accept
once they are all there. If the carrier is closed under the rules of rw3 or rw3plus, it has their closure. Any other
program is proved to lie within it, as within a theory.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import combinations

from pyzrl.rule_proofs.axioms import COMPLEMENTARY, HOLE, LINE, SATURATION, THEORIES, TRANSFER, Rival, Theory
from pyzrl.rule_proofs.formulas import (
    Cell,
    all_of,
    any_of,
    halves,
    label,
    negation,
    occupied,
    on_a_line,
    one_cell,
    one_label,
)
from pyzrl.rule_proofs.invariants import Outline
from pyzrl.rule_proofs.program import Atom, Predicate
from pyzrl.rule_proofs.query import Effort, Query
from pyzrl.rule_proofs.solver import Solver
from pyzrl.rule_proofs.verdicts import verdict_is
from pyzrl.rule_proofs.within import Attempt

__all__ = ["Carrier", "carriers"]

_FOR_RULES = (Effort(3, 20, 20), Effort(6, 80, 80))
_FOR_VERDICTS = (Effort(2, 300, 0), Effort(8, 1000, 1))


def carriers(outline: Outline, solver: Solver) -> Iterator["Carrier"]:
    """Those worth a try, the likeliest first."""
    on_cells = [predicate for predicate in outline.invariants if predicate.is_on_a_pair]
    relations = [predicate for predicate in on_cells if predicate.name in ("same", "perp")]
    single = [[predicate] for predicate in on_cells if predicate not in relations]
    single.sort(key=lambda one: -len(one[0].clauses))
    for predicates in [*single, relations] if outline.program.rules.has_closure else []:
        if predicates:
            yield Carrier(outline, predicates, solver)


class Carrier:
    def __init__(self, outline: Outline, predicates: Sequence[Predicate], solver: Solver) -> None:
        self._outline, self._predicates, self._solver = outline, predicates, solver
        self._program = outline.program
        self._obeyed = {HOLE: True}
        self._name = f"{' and '.join(predicate.signature for predicate in predicates)} of {self._program.rules.name}"

    @property
    def closures(self) -> list[str]:
        """The names of the plain closures under whose rules it is closed."""
        return [name for name in ("rw3", "rw3plus") if all(map(self._obeys, sorted(THEORIES[name].axioms)))]

    def _obeys(self, axiom: str) -> bool:
        """Whether an axiom of rw3plus holds, if its pairs are those with defect 0. HOLE does by definition."""
        if axiom not in self._obeyed:
            name, fails = {
                LINE: ("line", self._line),
                TRANSFER: ("hole and transfer", self._rectangle),
                SATURATION: ("saturation", self._saturation),
                COMPLEMENTARY: ("complementary", self._complementary),
            }[axiom]
            self._obeyed[axiom] = self._shows(f"closed under {name}", fails, _FOR_RULES)
        return self._obeyed[axiom]

    @cached_property
    def is_read(self) -> bool:
        """Whether the engines see each of its pairs, and the program accepts a grid on which it has all pairs."""
        if not self._shows("passed on to the predicates that pyzrl reads", self._unread, _FOR_RULES):
            return False
        return self._shows("enough for acceptance, if none is missing", self._rejected, _FOR_VERDICTS)

    def covers(self, other: Outline) -> bool:
        """Whether it has every pair that another program derives, and all pairs if that accepts."""
        mine = {clause.wording: clause for clause in self._program.clauses}
        twins = {clause: mine[clause.wording] for clause in other.program.clauses if clause.wording in mine}
        shapes = {predicate.shape: predicate for predicate in self._program.predicates}
        namesakes = {predicate: shapes[predicate.shape] for predicate in other.invariants if predicate.shape in shapes}
        axioms = frozenset(filter(self._obeys, sorted(THEORIES["rw3plus"].axioms)))
        rival = Rival(self._has, self._outline.invariants, twins, namesakes)
        return Attempt(other, Theory(f"the pairs in {self._name}", axioms, rival), self._solver).run()

    def _shows(self, what: str, assume_failure: Callable[[Query], None], efforts: Sequence[Effort]) -> bool:
        for effort in efforts:
            query = Query(self._outline.invariants, effort)
            query.counts_cells = True
            assume_failure(query)
            if self._solver.refutes(query, f"The pairs in {self._name} are {what}.").is_proved:
                return True
        return False

    def _has(self, query: Query, p: Cell, q: Cell) -> str:
        """That it has the pair in either order, or that there is nothing to derive."""
        atoms = [Atom(predicate, (*a, *b)) for predicate in self._predicates for a, b in ((p, q), (q, p))]
        return any_of([_is_no_pair(p, q), *map(query.either_way, atoms)])

    def _line(self, query: Query) -> None:
        p, q = _cells(query, 2)
        query.assume(all_of([on_a_line(p, q), negation(self._has(query, p, q))]))

    def _rectangle(self, query: Query) -> None:
        p, q, r, s = _corners(query)
        query.assume(all_of([self._has(query, r, s), negation(self._has(query, p, q))]))

    def _complementary(self, query: Query) -> None:
        p, q, r, s = _corners(query)
        query.assume(all_of([halves(p, q), halves(r, s), negation(self._has(query, p, q))]))

    def _saturation(self, query: Query) -> None:
        p, h, q = _cells(query, 3)
        query.assume(all_of([halves(p, h), self._has(query, p, h), self._has(query, p, q)]))
        query.assume(negation(self._has(query, h, q)))

    def _unread(self, query: Query) -> None:
        p, q = _cells(query, 2)
        query.assume(all_of([self._has(query, p, q), negation(self._is_seen(query, p, q))]))

    def _is_seen(self, query: Query, p: Cell, q: Cell) -> str:
        """That the engines find the pair. Of a file with neither `same` nor `perp` they read only the edges."""

        def derived(name: str, *orders: tuple[str, ...]) -> str:
            shapes = self._program.named(name, len(orders))
            found = [one for one in shapes if (one.is_on_two_cells if name in ("same", "perp") else one.is_on_edges)]
            return any_of(query.either_way(Atom(one, arguments)) for one in found for arguments in orders)

        x, y = label(p), label(q)
        if_halves, otherwise = [derived("identified", (x,))], [derived("orthogonal", (x, y), (y, x))]
        if self._program.rules.defined & {("same", 2), ("perp", 2)}:
            if_halves.append(derived("same", (*p, *q), (*q, *p)))
            otherwise.append(derived("perp", (*p, *q), (*q, *p)))
        return any_of([_is_no_pair(p, q), f"(ite {one_label(p, q)} {all_of(if_halves)} {all_of(otherwise)})"])

    def _rejected(self, query: Query) -> None:
        """It builds on the proof that each pair is seen."""
        query.assume(verdict_is(False, self._program, query))
        query.unfold()
        for p, q in combinations(list(query.cells), 2):
            query.assume(all_of([self._has(query, p, q), self._is_seen(query, p, q)]))


def _is_no_pair(p: Cell, q: Cell) -> str:
    return any_of([negation(occupied(p)), negation(occupied(q)), one_cell(p, q)])


def _cells(query: Query, number: int) -> list[Cell]:
    cells = [query.cell() for _ in range(number)]
    query.keep_to_these_cells()
    return cells


def _corners(query: Query) -> list[Cell]:
    p, q = query.cell(), query.cell()
    corners = [p, q, (p[0], q[1]), (q[0], p[1])]
    query.cells.update(dict.fromkeys(corners))
    query.keep_to_these_cells()
    return corners
