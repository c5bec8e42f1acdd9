"""`soundness`: prove a rule set on every grid, or refute it on a small one."""

import os
from collections.abc import Iterable, Iterator

from pyzrl import rule_proofs, rulesets
from pyzrl.discovery.rule_tests.counterexamples import Refuter
from pyzrl.discovery.rule_tests.samples import in_one_line
from pyzrl.model.criteria import COMPLETE
from pyzrl.results.rule_proofs import NOT_PROVED, NOT_TRIED, FileProof, RuleProof
from pyzrl.results.soundness import SOLVER, Counterexample, Soundness
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.standing import LANDMARKS
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import Disagreement
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["soundness"]

# Most unsound rules fail on a few small grids, so those come before the solver. More grids come after it.
_FIRST_BATCHES, _FIRST_SECONDS = 6, 6.0
_LAST_BATCHES, _LAST_SECONDS = 30, 30.0


def _with_the_culprit(rules: RuleSet, found: Counterexample) -> Iterator[RuleProof]:
    """The rules of a file that was refuted before the solver was asked."""
    for rule in rules.rules:
        entry = RuleProof(rule.name, rule.place, str(rule.statement), NOT_TRIED, is_built_in=rule.is_built_in)
        if found.rule == (rule.name or os.path.basename(rule.place)):
            entry = entry._replace(status=NOT_PROVED, obstacle=f"a rule of this name derives that {found.statement}")
        yield entry


def _unsound(refuter: Refuter, found: Counterexample, proof: FileProof | None, clock: Clock) -> Soundness:
    rules, grid = refuter.rules, found.grid
    who = f"the rule {found.rule} derives" if found.rule else "the rules derive"
    return Soundness(
        rules.name,
        False,
        f"{rules.name} is UNSOUND. On this {grid.rows} x {grid.columns} grid {who} that {found.statement}.",
        (*proof.rules, proof.verdict) if proof else tuple(_with_the_culprit(rules, found)),
        includes=proof.includes if proof else (),
        counterexample=found,
        reducible=refuter.reducible(clock.or_overtime()),
        outside_facts=(SOLVER,) if proof and proof.includes else (),
    )


def _tried(refuter: Refuter, proof: FileProof) -> Iterator[str]:
    yield f"A proof by {proof.solver}, " + ("which the time limit cut short." if proof.cut_short else "rule by rule.")
    near = ", and grids near the solver's models" if proof.candidates else ""
    yield f"A search of {refuter.tried:,} small grids: random ones{near}. None refutes the rules, which proves nothing."
    if refuter.unanswered:
        yield f"On the grid {in_one_line(refuter.unanswered[0])} the rules have no answer set, or several."


def _unknown(refuter: Refuter, proof: FileProof) -> Soundness:
    rules = refuter.rules
    in_the_way = [part.title for part in proof.obstacles]
    conclusion = f"It is unknown whether {rules.name} is sound: it is neither proved nor refuted."
    if not rules.has_closure:
        conclusion += " It has no closure and derives no pair, so only its verdict is in question."
    if in_the_way:
        conclusion += f" In the way: {', '.join(in_the_way)}."
    elif proof.cut_short:
        conclusion += " The time was up."
    parts = (*proof.rules, proof.verdict)
    return Soundness(
        rules.name,
        None,
        conclusion,
        parts,
        includes=proof.includes,
        tried=tuple(_tried(refuter, proof)),
        outside_facts=(SOLVER,) if proof.includes or any(part.proved for part in parts) else (),
    )


def _sound(rules: RuleSet, proof: FileProof) -> Soundness:
    conclusion = f"{rules.name} is sound on every grid"
    if rules.is_complete:
        conclusion += ", by its definition: it settles exactly the forced pairs."
    else:
        conclusion += f": all that it derives is true in every sum of squares, as {proof.solver} has proved."
    if rules.warnings:
        conclusion += f" But the file may not say what you meant: {rules.warnings[0]}"
    if proof.cut_short:
        conclusion += " The time was up before its place among the built-in closures was settled."
    parts, outside = (*proof.rules, proof.verdict), () if rules.is_complete else (SOLVER,)
    return Soundness(rules.name, True, conclusion, parts, proof.within, proof.includes, outside_facts=outside)


def _with_built_in_order(rules: RuleSet, proof: FileProof) -> FileProof:
    """A built-in closure has its place without the solver."""
    if not (rules.is_built_in and proof.sound):
        return proof
    return proof._replace(
        within=tuple(x.name for x in LANDMARKS if x.name in proof.within or rules.criterion.is_within(x)),
        includes=tuple(x.name for x in LANDMARKS if x.name in proof.includes or x.is_within(rules.criterion)),
    )


def soundness(
    rules: StrPath, *, without: Iterable[str] = (), smt: StrPath | None = None, time_limit: float | None = 300
) -> Soundness:
    """Decide whether all that a rule set derives, on any grid, is true in every sum of squares.

    A proof rests on the solver z3, and is kept in the user's cache. A counterexample rests on the checker alone.

    Parameters
    ----------
    rules
        The name of a built-in rule set, or the path of a rule file.
    without
        The names of rules to switch off.
    smt
        A folder into which the solver's queries are written.
    time_limit
        The limit in seconds. None means no limit.

    Returns
    -------
    Soundness
        Its `sound` is True, False, or None for undecided.

    Raises
    ------
    InputError
        An argument is wrong, or the job is too large.
    Disagreement
        The solver proved rules that a grid refutes.

    Examples
    --------
    >>> soundness("complete").sound
    True
    """
    loaded, clock = rulesets.load(rules, without), Clock(time_limit)
    refuter, proof = Refuter(loaded), None
    if not loaded.criterion.is_within(COMPLETE):
        with task("random grids"):
            refuter.sample(_FIRST_BATCHES, Clock(min(_FIRST_SECONDS, clock.left / 3)))
    if smt is not None or not refuter.is_refuted:
        for_the_proof = clock.keeping_back(min(_LAST_SECONDS, clock.left / 5))
        proof = _with_built_in_order(loaded, rule_proofs.prove(loaded, for_the_proof, smt))
        if proof.sound and refuter.is_refuted:
            raise Disagreement(f"the solver proves {loaded.name} sound, but a small grid refutes it")
        if proof.sound:
            return _sound(loaded, proof)
        last = Clock(min(_LAST_SECONDS, clock.left))
        with task("grids near the solver's models"):
            refuter.start_from(proof.candidates, last)
            refuter.sample(_LAST_BATCHES, last)
    if found := refuter.counterexample(clock):
        return _unsound(refuter, found, proof, clock)
    return _unknown(refuter, proof or rule_proofs.prove(loaded, clock))
