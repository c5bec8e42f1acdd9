"""The clingo engine: it runs the rule files as they are, and so is the definition."""

import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence

from pyzrl.engines.answers import closure_from, indices, questions
from pyzrl.engines.closure import Closure, Detail, Trace
from pyzrl.engines.grounder import Rejected, answer_sets
from pyzrl.errors import InputError
from pyzrl.formats import facts
from pyzrl.grid import Grid, ordered
from pyzrl.progress import task
from pyzrl.rulesets import RuleSet

__all__ = ["compute", "records", "show", "solve"]

# Control characters frame what we ask clingo to show; neither a label nor a rule file can hold one.
_BEGIN, _BETWEEN, _END = '"\x02"', ',"\x1f",', '"\x03"'
_RECORD = re.compile(f"{_BEGIN},([^\x03]*),{_END}")
_LARGE_PROGRAM = 300_000  # clingo never frees a symbol, so a large job gets a process of its own
_ON_PAIR = re.compile(r"(settled|certified|same|perp)\((\([0-9]+,[0-9]+\)),(\([0-9]+,[0-9]+\))\)")


def show(fields: Iterable[str], body: str) -> str:
    """A statement that makes clingo show one record for each instance of the body."""
    return f"#show ({_BEGIN},{_BETWEEN.join(fields)},{_END}) : {body or '#true'}."


def records(model: str) -> Iterator[list[str]]:
    """The records in an answer set, each a list of terms, in an order that is the same on every run."""
    return (record.split(_BETWEEN) for record in sorted(_RECORD.findall(model)))


def solve(rules: RuleSet, more: Iterable[str], options: Sequence[str], expired: Callable[[], bool] | None) -> list[str]:
    """The answer sets of a rule set together with more statements."""
    program = "\n".join([rules.text, "#show.", *more])
    if re.search(r"#const\s+show\s*=\s*all\b", rules.text):
        options = [*options, "-c", "show=verdict"]
    try:
        with task(f"clingo, {rules.name}"):
            apart = not rules.mirror or len(program) > _LARGE_PROGRAM
            return answer_sets(program, options, apart=apart, expired=expired)
    except Rejected as rejection:
        from pyzrl.rulesets.program import explain

        raise explain(rules.source, list(rejection.args)) from None


def compute(grid: Grid, rules: RuleSet, detail: Detail, time_limit: float | None) -> Closure:
    """The closure, and at `Detail.PROOFS` every rule instance that fired."""
    helpers, asked = questions(rules, detail)
    statements = [helpers, *(show([f'"{name}"', *terms], body) for name, (terms, body) in asked.items())]
    traced = []
    if detail == Detail.PROOFS and rules.has_closure:
        from pyzrl.rulesets.tracing import shadows

        traced = shadows(rules)
        statements += [show([str(k), *rule.atoms], "; ".join(rule.body)) for k, rule in enumerate(traced)]
    deadline = time.monotonic() + (time_limit or 0)
    expired = None if time_limit is None else lambda: time.monotonic() > deadline
    models = solve(rules, [*statements, *facts.lines(grid)], ["--models=2", "--opt-mode=ignore"], expired)
    if len(models) != 1:
        count = "several answer sets" if models else "no answer set"
        raise InputError(f"{_suspect(rules, bool(models))}: the rules have {count} on this grid; they need one")
    answers: dict[str, list[list[str]]] = {name: [] for name in asked}
    instances, nodes = [], _Nodes(grid)
    node = nodes.__getitem__
    for record in records(models.pop()):
        if record[0][0] == '"':
            answers[record[0][1:-1]].append(record[1:])
        else:
            instances.append((int(record[0]), tuple(map(node, record[2:])), node(record[1])))
    closure = closure_from(grid, rules, "clingo", answers)
    if detail != Detail.PROOFS:
        return closure
    return closure._replace(trace=Trace([(rule.name, rule.cost) for rule in traced], instances, nodes.others))


class _Nodes(dict[str, int]):
    """The node of each atom. All that say "this pair has defect 0", in whichever words, share one."""

    def __init__(self, grid: Grid) -> None:
        self.others: list[str] = []
        self._index = indices(grid)
        self._partner = grid._partner

    def __missing__(self, atom: str) -> int:
        if found := _ON_PAIR.fullmatch(atom):
            name, first, second = found.groups()
            p, q = ordered(self._index.get(first, -1), self._index.get(second, -1))
            if 0 <= p < q and name != ("perp" if self._partner[p] == q else "same"):
                self[atom] = node = p * len(self._partner) + q
                return node
        self[atom] = node = ~len(self.others)
        self.others.append(atom)
        return node


def _suspect(rules: RuleSet, several: bool) -> str:
    """The place of a rule that may have caused no answer set, or several."""
    from pyzrl.rulesets.strata import unstratified

    rule = unstratified(rules.rules, prefer_choice=several)
    return f"{rule.place}:{rule.statement.location.begin.column} (a likely cause)" if rule else rules.name
