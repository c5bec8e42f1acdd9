"""Proofs about a rule file that hold on every grid. They rest on z3, which is imported only when one is run.

docs/internals/methods.md has the method, and what is trusted.
"""

from collections.abc import Container
from contextlib import suppress

from pyzrl.model.criteria import CLOSURE_RULES
from pyzrl.results.rule_proofs import PROVED, FileProof, RuleProof
from pyzrl.rulesets import RuleSet
from pyzrl.rulesets.standing import LANDMARKS, Standing, store_standing
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.progress import task

__all__ = ["derives_all_of", "prove", "redundant_rules", "with_proof"]

_SECONDS = 60  # for a proof that the user has not asked for


def _at_most_a_minute(clock: Clock) -> Clock:
    return clock.keeping_back(clock.left - _SECONDS) if clock.left < float("inf") else Clock(_SECONDS)


def with_proof(rules: RuleSet, clock: Clock) -> RuleSet:
    """The same set, placed by what can be proved of it in a minute. A set that has its place is left as it is."""
    if rules.is_built_in or rules.standing is not None or clock.left <= 0:
        return rules
    from pyzrl.rule_proofs.placing import Placing
    from pyzrl.rule_proofs.reading import NotUnderstood
    from pyzrl.rule_proofs.solver import Solver

    placing = Placing(rules, Solver(_at_most_a_minute(clock)))
    with task(f"proving {rules.name}"), suppress(NotUnderstood, TimeLimit):
        placing.prove_sound(rule_by_rule=False)
        placing.place()
    standing = Standing(tuple(placing.within), tuple(placing.includes), placing.meanings)
    if clock.left > 0:
        store_standing(rules.source, rules.without, standing)
    rules.place(standing)
    return rules


def prove(rules: RuleSet, clock: Clock, smt_folder: StrPath | None = None, *, first_pass: bool = False) -> FileProof:
    """Prove a set sound rule by rule, and place it. When the clock runs out, the result has what is proved by then.

    A user's file takes its place from a finished proof, and the cache keeps that. A `first_pass` only asks whether the
    set is sound: it stops at the first rule in the way, and leaves the rest of the place and the cache alone.
    """
    from pyzrl.rule_proofs import exporting, reporting, solver
    from pyzrl.rule_proofs.placing import Placing
    from pyzrl.rule_proofs.reading import NotUnderstood

    if smt_folder is not None:
        exporting.require_free(smt_folder)
    placing, fault, cut_short = Placing(rules, solver.Solver(clock)), None, False
    if rules.is_complete:
        verdict = RuleProof("verdict", rules.name, "", PROVED, "it accepts a grid if every pair is forced")
        return FileProof((), verdict, (rules.name,), tuple(landmark.name for landmark in LANDMARKS), {}, solver.NAME)
    with task(f"proving {rules.name}"):
        try:
            placing.prove_sound(rule_by_rule=not first_pass)
            if not first_pass:
                placing.place()
        except NotUnderstood as error:
            fault = error
        except TimeLimit:
            cut_short = True
        if placing.soundness is None:
            entries, verdict = reporting.untried(rules, fault)
        else:
            report = reporting.Report(placing, placing.soundness, with_facts=not first_pass)
            entries, verdict = report.rules(), report.verdict()
    if smt_folder is not None:
        exporting.write_queries(smt_folder, placing.solver.asked)
    standing = Standing(tuple(placing.within), tuple(placing.includes), placing.meanings)
    if not (rules.is_built_in or cut_short or first_pass):
        store_standing(rules.source, rules.without, standing)
        rules.place(standing)
    return FileProof(entries, verdict, *standing, solver.NAME, cut_short)


def derives_all_of(rules: RuleSet, other: RuleSet, clock: Clock) -> bool:
    """Whether it is proved that on every grid `rules` derives each pair that `other` does, and accepts if that does.

    False says only that no proof was found in time. A user's file gets its place on the way.
    """
    if with_proof(other, clock).criterion.is_within(with_proof(rules, clock).criterion):
        return True
    return not (rules.is_complete or other.is_complete) and _covers(rules, other, clock)


def _covers(rules: RuleSet, other: RuleSet, clock: Clock) -> bool:
    from pyzrl.rule_proofs.placing import Placing
    from pyzrl.rule_proofs.reading import NotUnderstood
    from pyzrl.rule_proofs.solver import Solver

    with task(f"proving that {rules.name} includes {other.name}"), suppress(NotUnderstood, TimeLimit):
        return Placing(rules, Solver(_at_most_a_minute(clock))).covers(other)
    return False


def redundant_rules(rules: RuleSet, clock: Clock, needed: Container[str] = ()) -> tuple[str, ...]:
    """The marked rules that are proved to follow from the others: without any one of them the set derives no less.

    Two of them may follow from each other, so it may not do to drop both. Those known to be `needed` are not tried.
    """
    if rules.is_complete or not rules.has_closure:
        return ()
    with_proof(rules, clock)
    found = []
    for name in sorted(rules.names, key=CLOSURE_RULES.__contains__):  # the user's own come first, if time is short
        with suppress(InputError):  # the verdict may be among the marked rules
            if name not in needed and clock.left > 0 and _covers(rules.less([name]), rules, clock):
                found.append(name)
    return tuple(name for name in rules.names if name in found)
