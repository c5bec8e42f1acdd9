"""The pyDatalog engine: a second opinion on the same rule files.

pyDatalog does every join, comparison and negation. Recursion is unrolled into rounds that each start from
what the last round found, because a recursive predicate called with bound arguments opens a table for each
binding. Each run has a thread, and so a database, of its own.
"""

import gc
import threading
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Any

from pyzrl.engines.answers import Questions
from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.translation import Stratum, Term, compound, number, string, substitute, translate, variables
from pyzrl.formats import facts
from pyzrl.model.board import Board
from pyzrl.model.grid import Grid, board_of
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.program import Signature, parse
from pyzrl.rulesets.source import Source
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.progress import interruptible, task

__all__ = ["compute"]

Atoms = dict[Signature, set[Term]]
_ONE_AT_A_TIME = threading.Lock()  # pyDatalog's parser keeps some state for the whole process
_LONGEST_TERM = 2000


def _code(term: Any) -> str:
    """A string that sorts as the term does in ASP."""
    if term[0] == 3:
        return f"3{term[1]:04}{term[2]}\0" + "".join(map(_code, term[3:]))
    return f"0{term[1] + (1 << 32):011}" if term[0] == 0 else f"{term[0]}{term[1]}\0"


def _text(term: Any) -> str:
    """The term as clingo prints it."""
    if term[0] == 3:
        return f"{term[2]}({','.join(map(_text, term[3:]))})"
    return facts.quote(term[1]) if term[0] == 2 else str(term[1])


def _match(pattern: Any, term: Any, values: dict[str, Term]) -> bool:
    if isinstance(pattern, str):
        return pattern == "_" or values.setdefault(pattern, term) == term
    return pattern[:3] == term[:3] and all(_match(a, b, values) for a, b in zip(pattern[3:], term[3:], strict=True))


def _facts(board: Board) -> Atoms:
    atoms: Atoms = defaultdict(set)
    for p, label in enumerate(board.label):
        atoms["cell", 3].add(
            compound("cell", *map(number, board.cell(p)), string(label) if label else compound("hole"))
        )
    for fact in facts.geometry(board.rows, board.columns):
        name, _, numbers = fact.removesuffix(").").partition("(")
        atoms[name, 4].add(compound(name, *(number(int(k)) for k in numbers.split(","))))
    return atoms


class _Run:
    def __init__(self, atoms: Atoms, time_limit: float | None) -> None:
        self.atoms = atoms
        self.clock = Clock(time_limit)
        self._terms: dict[str, Term] = {}

    def _encode(self, term: Term) -> str:
        if self.clock.expired():
            raise TimeLimit("pyDatalog was stopped by the time limit; nothing is claimed")
        if len(code := _code(term)) > _LONGEST_TERM:
            raise InputError("pyDatalog cannot evaluate rules whose terms keep growing")
        self._terms[code] = term
        return code

    def evaluate(self, program: Iterable[Stratum]) -> None:
        from pyDatalog import Logic, pyDatalog

        with _ONE_AT_A_TIME:
            for stratum in program:
                Logic()
                pyDatalog.load(stratum.text)
                self._stratum(stratum, pyDatalog)
            Logic()

    def _stratum(self, stratum: Stratum, engine: Any) -> None:
        def tell(atoms: Atoms, stamp: int) -> None:
            for view, name in stratum.views.items():
                for atom in atoms.get(view.predicate, ()):
                    values: dict[str, Term] = {}
                    if _match(view.pattern, atom, values):
                        engine.assert_fact(name, stamp, *map(self._encode, values.values()))

        for view, name in stratum.views.items():  # a predicate with no facts must still exist
            engine.assert_fact(name, -1, *[""] * len(variables(view.pattern)))
            engine.retract_fact(name, -1, *[""] * len(variables(view.pattern)))
        for term, name in stratum.constants.items():
            engine.assert_fact(name, self._encode(term))
        tell(self.atoms, 0)
        for stamp in count():
            engine.assert_fact("clock", stamp)
            new: Atoms = defaultdict(set)
            for query in (query for query in stratum.queries if query.recursive or stamp == 0):
                names = variables(query.head)
                answer = engine.ask(f"{query.name}({','.join([str(stamp), *(f'X{k}' for k in range(len(names)))])})")
                for row in answer.answers if answer is not None else ():
                    values = map(self._terms.__getitem__, row[len(row) - len(names) :])
                    atom = substitute(query.head, dict(zip(names, values, strict=True)))
                    if atom not in self.atoms[query.predicate]:
                        self.atoms[query.predicate].add(atom)
                        new[query.predicate].add(atom)
            if not new or not any(query.recursive for query in stratum.queries):
                return
            gc.collect(0)  # queries leave cycles behind, and the command line seldom collects
            tell(new, stamp + 1)


def compute(grid: Grid, rules: RuleSet, detail: Detail, time_limit: float | None) -> Closure:
    """The closure, from the rule files translated."""
    questions = Questions(rules, detail)
    asked = questions.asked
    more = "".join(f"_ask_{name}({','.join(['0', *terms])}) :- {body}.\n" for name, (terms, body) in asked.items())
    program = translate(*parse(Source(rules.text + questions.helpers + more, (), rules.source.files)))
    run = _Run(_facts(board_of(grid)), time_limit)
    try:
        with task(f"pyDatalog, {rules.name}"):
            interruptible(lambda: run.evaluate(program))
    finally:
        run.clock = Clock(0)  # an interrupted run stops at its next fact
    answers = {
        name: [list(map(_text, atom[4:])) for atom in sorted(run.atoms[f"_ask_{name}", len(terms) + 1])]
        for name, (terms, _) in asked.items()
    }
    return questions.closure(grid, "pydatalog", answers)
