"""The only place that calls z3. Each query goes to it as the text that is also written out for other solvers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import z3

from pyzrl.model.grid import Grid
from pyzrl.rule_proofs.axioms import WORDS
from pyzrl.rule_proofs.formulas import all_of, negation
from pyzrl.rule_proofs.query import Query
from pyzrl.runtime.clock import Clock

__all__ = ["NAME", "Answer", "Solver"]

NAME = f"z3 {z3.get_version_string()}"
_STEPS = 12_000_000  # for one query, in z3's own count, so that an answer does not depend on the machine's load


class Answer(NamedTuple):
    is_proved: bool
    gave_up: bool = False
    candidate: Grid | None = None


class Solver:
    """Raises TimeLimit when the clock has run out."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._context = z3.Context()
        #: For each thing that was to be shown, the last query about it, and z3's answer.
        self.asked: dict[str, tuple[str, str]] = {}

    def refutes(self, query: Query, shows: str) -> Answer:
        """Whether the assumptions of the query contradict each other."""
        text = _whole(query, query.axioms)
        solver = self._loaded(text)
        result = self._check(solver)
        self.asked[shows] = text, result
        if result != "sat":
            return Answer(result == "unsat", gave_up=result != "unsat")
        return Answer(False, candidate=self._grid(solver.model(), query))

    def consequences(self, query: Query, formulas: Sequence[str], shows: str | None = None) -> list[int]:
        """The positions of the formulas that follow from the query. Each model rules out all that are false in it."""
        text = _whole(query, query.axioms)
        names = [f"(declare-const c{k} Bool)\n(assert (= c{k} {formula}))" for k, formula in enumerate(formulas)]
        solver = self._loaded("\n".join([text, *names]))
        left = {k: z3.Bool(f"c{k}", self._context) for k in range(len(formulas))}
        while left:
            solver.from_string(f"(assert {negation(all_of(f'c{k}' for k in left))})")
            result = self._check(solver)
            if result == "unsat":
                break
            model = solver.model() if result == "sat" else None
            left = {k: c for k, c in left.items() if model is not None and z3.is_true(model.eval(c, True))}
        if shows and left:
            self.asked[shows] = f"{text}\n(assert {negation(all_of(formulas[k] for k in left))})", "unsat"
        elif shows:
            self.asked.pop(shows, None)
        return list(left)

    def needed(self, query: Query) -> list[str]:
        """Axioms that are enough to refute a query that all of its axioms refute. The solver could spare none."""
        switches = {axiom: f"uses{k}" for k, axiom in enumerate(WORDS) if axiom in query.axioms}
        lines = [
            f"(declare-const {switch} Bool)\n(assert (=> {switch} {all_of(query.axioms[axiom])}))"
            for axiom, switch in switches.items()
        ]
        solver = self._loaded("\n".join([query.text(), *lines]))
        kept = list(switches)
        for axiom in reversed(switches):
            others = [other for other in kept if other != axiom]
            assumed = [z3.Bool(switches[other], self._context) for other in others]
            if axiom in kept and self._check(solver, *assumed) == "unsat":
                kept = others
        return kept

    def _loaded(self, text: str) -> Any:
        solver = z3.SimpleSolver(ctx=self._context)
        solver.set(rlimit=_STEPS, ctrl_c=False)
        solver.from_string(text)
        return solver

    def _check(self, solver: Any, *assumed: Any) -> str:
        if (seconds := self.clock.limit()) is not None:
            solver.set(timeout=int(seconds * 1000) + 1)
        result = str(solver.check(*assumed))
        if result == "unknown":
            self.clock.check()
        return result

    def _grid(self, model: Any, query: Query) -> Grid | None:
        """The cells of a model, with the rows and columns between them left out, and one-edges where it is silent."""
        integers = z3.IntSort(self._context)
        label = z3.Function("label", integers, integers, integers)
        rows, columns = (model.eval(z3.Int(name, self._context), True).as_long() for name in ("rows", "columns"))
        labels = {}
        for cell in query.cells | query.other_cells:
            if all(part.isalnum() for part in cell):
                terms = [
                    z3.IntVal(part, self._context) if part.isdigit() else z3.Const(part, integers) for part in cell
                ]
                row, column, value = (model.eval(term, True).as_long() for term in (*terms, label(*terms)))
                if 1 <= row <= rows and 1 <= column <= columns:
                    labels[row, column] = value
        if not labels:
            return None
        twice = [value for value, times in Counter(labels.values()).items() if times == 2]
        entries: dict[int | None, str] = {value: str(k) for k, value in enumerate(twice, 1)}
        entries[0] = "."
        used_rows, used_columns = (sorted(set(numbers)) for numbers in zip(*labels, strict=True))
        return Grid([[entries.get(labels.get((r, c)), "*") for c in used_columns] for r in used_rows])


def _whole(query: Query, axioms: Iterable[str]) -> str:
    lines = [query.text()]
    for axiom in axioms:
        lines += [f"; {axiom}", *(f"(assert {formula})" for formula in dict.fromkeys(query.axioms[axiom]))]
    return "\n".join(lines)
