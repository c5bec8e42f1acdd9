"""The clingo engine: it runs the rule files as they are, and so is the definition."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from pyzrl.engines.answers import Questions
from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.grounder import Rejected, answer_sets
from pyzrl.formats import facts
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.progress import task

__all__ = ["compute", "records", "show", "solve"]

# Control characters frame what we ask clingo to show; neither a label nor a rule file can hold one.
_BEGIN, _BETWEEN, _END = '"\x02"', ',"\x1f",', '"\x03"'
_RECORD = re.compile(f"{_BEGIN},([^\x03]*),{_END}")
_LARGE_PROGRAM = 300_000  # clingo never frees a symbol, so a large job gets a process of its own


def show(fields: Iterable[str], body: str) -> str:
    """A statement that makes clingo show one record for each instance of the body."""
    return f"#show ({_BEGIN},{_BETWEEN.join(fields)},{_END}) : {body}."


def records(model: str) -> Iterator[list[str]]:
    """The records in an answer set, each a list of terms, in an order that is the same on every run."""
    return (record.split(_BETWEEN) for record in sorted(_RECORD.findall(model)))


def solve(
    rules: RuleSet,
    more: Iterable[str],
    options: Sequence[str],
    expired: Callable[[], bool] | None,
    cases: Sequence[str] = ("",),
) -> list[str]:
    """The answer sets of a rule set together with more statements, and with each of the cases in turn."""
    program = "\n".join([rules.text, "#show.", *more])
    if rules.show_is_only_for_output:
        options = [*options, "-c", "show=verdict"]
    try:
        with task(f"clingo, {rules.name}"):
            apart = not rules.is_built_in or len(program) > _LARGE_PROGRAM
            solution = answer_sets(program, options, apart=apart, expired=expired, cases=cases)
    except Rejected as rejection:
        from pyzrl.rulesets.program import explain

        raise explain(rules.source, list(rejection.args)) from None
    if solution.messages and not rules.is_built_in:
        from pyzrl.rulesets.warnings import passed_on

        for warning in passed_on(rules.source, solution.messages):
            rules.warn(warning)
    return solution.models


def compute(grid: Grid, rules: RuleSet, detail: Detail, time_limit: float | None) -> Closure:
    """The closure, and at `Detail.PROOFS` every rule instance that fired."""
    questions = Questions(rules, detail)
    asked = questions.asked.items()
    statements = [questions.helpers, *(show([f'"{name}"', *terms], body) for name, (terms, body) in asked)]
    expired = None if time_limit is None else Clock(time_limit).expired
    try:
        models = solve(rules, [*statements, *facts.lines(grid)], ["--models=2", "--opt-mode=ignore"], expired)
    except (TimeLimit, TooLarge) as error:
        if rules.is_built_in:
            raise
        raise type(error)(_WithCostliestRule(str(error), rules, grid)) from None
    if len(models) != 1:
        raise _not_one_answer_set(rules, several=bool(models))
    answers: dict[str, list[list[str]]] = {name: [] for name in questions.asked}
    for record in records(models.pop()):
        answers[record.pop(0)[1:-1]].append(record)
    return questions.closure(grid, "clingo", answers)


class _WithCostliestRule:
    """A message that is completed when it is read. That takes a moment, and a search only catches the error."""

    def __init__(self, message: str, rules: RuleSet, grid: Grid) -> None:
        self._message, self._rules, self._grid = message, rules, grid

    @cached_property
    def _text(self) -> str:
        from pyzrl.engines.profiling import costliest_rule

        if blame := costliest_rule(self._rules, self._grid):
            return f"{self._message}{'' if self._message.endswith('?') else '.'} {blame}"
        return self._message

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return repr(self._message)


def _not_one_answer_set(rules: RuleSet, *, several: bool) -> InputError:
    """The error names a rule that may be the cause."""
    from pyzrl.rulesets.blame import unstratified

    problem = f"the rules have {'several answer sets' if several else 'no answer set'} on this grid; they need one"
    if fault := unstratified(rules.rules, prefer_choice=several):
        return InputError(f"{fault.rule.spot} (a likely cause): {problem}. This rule {fault.what}")
    return InputError(f"{rules.name}: {problem}")
