"""The engines that compute a closure, and the choice among them."""

from importlib import import_module

from pyzrl.engines.closure import Closure, Detail
from pyzrl.engines.limits import cell_pairs, refusal
from pyzrl.model.grid import Grid
from pyzrl.rulesets import RuleSet, signed_rules
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TooLarge

__all__ = ["ENGINES", "TIES", "choose", "compute", "runs_natively"]

_MODULES = {"clingo": "asp", "native": "native", "pydatalog": "datalog"}
ENGINES = ("auto", *_MODULES)
#: What a result names as its engine under the complete closure.
TIES = "ties"
# The layout of the native engine's bits has these rules built in. It can switch off the others.
_ALWAYS_ON_NATIVELY = {"line", "transfer", "saturation"}

# From this many pairs of cells on, the native engine has earned back its start-up (docs/internals/benchmark.md).
_NATIVE_FROM = {Detail.VERDICT: 45_000, Detail.RELATIONS: 30_000, Detail.PROOFS: 20_000}


def runs_natively(rules: RuleSet) -> bool:
    """Whether the native engine knows these rules."""
    return rules.switched_on >= _ALWAYS_ON_NATIVELY


def _may_be_bracketed(grid: Grid, rules: RuleSet, engine: str, detail: Detail) -> bool:
    """Whether to try the compiled closures below and above a user's rules. A derivation needs the rules themselves."""
    if rules.is_built_in or engine != "auto" or detail == Detail.PROOFS:
        return False
    return cell_pairs(grid) >= _NATIVE_FROM[Detail.VERDICT] and rules.has_closure


def choose(grid: Grid, rules: RuleSet, engine: str, detail: Detail) -> str:
    """The engine that will run first. A job that it cannot do is refused here, at once."""
    if _may_be_bracketed(grid, rules, engine, detail) and not refusal("native", grid, detail):
        return "native"
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    if rules.is_complete:
        if engine not in ("auto", "native"):
            raise InputError(f"{rules.name} has no rule file, so {engine} cannot run it; leave out --engine")
        return choose(grid, signed_rules(), engine, detail)
    able = ["native", "clingo"] if runs_natively(rules) else ["clingo"]
    if engine == "auto":
        engine = able[0] if cell_pairs(grid) >= _NATIVE_FROM[detail] else "clingo"
    if engine == "native" and engine not in able:
        known = "the built-in closures, unedited, with at least line, transfer and saturation"
        raise InputError(f"the native engine knows only {known}; for {rules.name} use --engine clingo")
    if cause := refusal(engine, grid, detail):
        other = next((name for name in able if not refusal(name, grid, detail)), None)
        advice = f"--engine {other} would do" if other else f"no engine can run {rules.name} on it"
        raise TooLarge(f"this {grid.rows} x {grid.columns} grid is too large for {engine}: {cause}; {advice}")
    return engine


def _bracketed_or_by_clingo(grid: Grid, rules: RuleSet, detail: Detail, clock: Clock) -> Closure:
    from pyzrl.engines.bracketing import bracketed

    if closure := bracketed(grid, rules, detail, clock):
        return closure
    if cause := refusal("clingo", grid, detail):
        raise TooLarge(
            f"this {grid.rows} x {grid.columns} grid is too large for clingo: {cause}; no engine can run {rules.name} "
            "on it, and what is proved of these rules does not give their closure here"
        )
    return compute(grid, rules, "clingo", detail, clock.limit())


def compute(
    grid: Grid,
    rules: RuleSet,
    engine: str = "auto",
    detail: Detail = Detail.VERDICT,
    time_limit: float | None = None,
) -> Closure:
    """The closure of a grid under a rule set. The complete closure raises Undecided if it is not found."""
    if time_limit is not None and not 0 < time_limit < 1e6:
        raise InputError(f"a time limit is a number of seconds above 0 and below 1000000, not {time_limit}")
    if rules.is_complete:
        from pyzrl.engines import complete

        choose(grid, rules, engine, detail)
        return complete.compute(grid, rules, engine, detail, time_limit)
    chosen = choose(grid, rules, engine, detail)
    if chosen == "native" and not rules.is_built_in:
        return _bracketed_or_by_clingo(grid, rules, detail, Clock(time_limit))
    module = import_module(f"{__name__}.{_MODULES[chosen]}")
    closure: Closure = module.compute(grid, rules, detail, time_limit)
    return closure
