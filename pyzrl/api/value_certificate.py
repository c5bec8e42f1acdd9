"""`value --certificate`: the certificate that proves most of an answer."""

import os
from contextlib import nullcontext

from pyzrl import engines, rulesets
from pyzrl.api.answering import answer
from pyzrl.api.certify import certify_under
from pyzrl.catalogue.design import stored_design_lines
from pyzrl.catalogue.formulas import stored_family
from pyzrl.catalogue.lookup import grid_of, shown_grid_of
from pyzrl.catalogue.narrow import narrow_family
from pyzrl.discovery.means import Means
from pyzrl.model.bounds import is_wide
from pyzrl.model.criteria import COMPLETE, PRESETS, RW3, RW3PLUS, strongest_below
from pyzrl.proofs.bounded import bounded_value_lines
from pyzrl.proofs.certifying import replay_own
from pyzrl.results.bounds import Bound, Interval
from pyzrl.results.reasons import BareSkeleton, Design, FamilyMember
from pyzrl.results.verification import Verification
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath, replacing
from pyzrl.runtime.notes import tell
from pyzrl.runtime.streams import is_null_device, ordinary_file_for

__all__ = ["certified_answer"]


def _is_only_in_a_construction(known: Interval) -> bool:
    """Whether the answer is from the design, or from a family whose member is too large to write out."""
    if known.lower is None or not known.is_settled or isinstance(known.lower.reason, BareSkeleton):
        return False
    return isinstance(known.lower.reason, Design) or shown_grid_of(known.lower, known.question) is None


def _certify_construction(lower: Bound, rules: RuleSet, path: StrPath) -> Verification:
    if isinstance(lower.reason, Design):
        tell("the certificate is that of the whole design; replaying it can take a minute")
        with replacing(path) as file:
            return replay_own(stored_design_lines(), file)
    name = lower.reason.family if isinstance(lower.reason, FamilyMember) else None
    whole = f"the whole family {name}" if name else "a family that has it"
    tell(f"the witness is too large to write out, so the certificate is that of {whole}")
    family = stored_family(name) if name else narrow_family(lower.question.shape[1])
    below = strongest_below(rules.criterion, (RW3, RW3PLUS))
    is_enough = below is not None and lower.question.criterion.is_within(below)
    return certify_under(family, rulesets.judge_of(below) if below and is_enough else rules, path)


def _certify_witness(found: Interval, rules: RuleSet, path: StrPath) -> Verification:
    """In a wide shape the cell bound goes with it. Any other upper bound is left out."""
    question = found.question
    witness = (found.lower and grid_of(found.lower, question)) or question.given
    if witness is None:
        raise InputError(
            f"there is no certificate for {question.rows} x {question.columns}, since no {question.kind} grid is at "
            "hand; without --certificate `value` gives the bounds that follow"
        )
    if question.asks_for_irreducible and not engines.compute(witness, rules).admissible:
        rules = rulesets.load(COMPLETE.name)
    if question.given or rules.preset is None:
        return certify_under(witness, rules, path)
    with replacing(path) as file:
        return replay_own(bounded_value_lines(question, witness, rules), file)


def _with_certificate(known: Interval, rules: RuleSet, means: Means, certificate: StrPath) -> Interval:
    question = known.question
    if known.lower and _is_only_in_a_construction(known):
        with ordinary_file_for(certificate) as path:
            return known._replace(certificate=_certify_construction(known.lower, rules, path))
    if rules.preset in PRESETS and not question.given and not is_wide(*question.shape):
        if means.engine == "clingo":
            raise InputError("the certificate of a value comes from the native engine, and not from clingo")
        # An exclusion may be too large for any file.
        with nullcontext(certificate) if is_null_device(certificate) else ordinary_file_for(certificate) as path:
            return answer(known, rules, means, path)
    with ordinary_file_for(certificate) as path:
        found = answer(known, rules, means)
        if means.clock.was_interrupted:
            raise KeyboardInterrupt
        return found._replace(certificate=_certify_witness(found, rules, path))


def certified_answer(known: Interval, rules: RuleSet, means: Means, certificate: StrPath) -> Interval:
    """The answer, with the checker's statement on the certificate that was written."""
    if not rules.has_closure:
        raise InputError(f"a value has a certificate under rules with a closure, and not under {rules.name}")
    found = _with_certificate(known, rules, means, certificate)
    if found.certificate and is_null_device(certificate):
        tell(f"the checker has replayed the certificate, which is not kept: {found.certificate.statement}")
    elif found.certificate:
        tell(f"wrote {os.fspath(certificate)}, and the checker has replayed it: {found.certificate.statement}")
    return found
