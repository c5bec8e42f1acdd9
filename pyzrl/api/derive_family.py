"""`derive` on a whole family: prove it, and then look for arguments that a reader can follow."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from pyzrl.api.check import check_family
from pyzrl.engines.bracketing import placed
from pyzrl.families.deciding import require_proving_rules
from pyzrl.families.symbolic.edges import Edges
from pyzrl.families.symbolic.telling import NEEDED_RULES, Narrator
from pyzrl.model.criteria import RW3, RW3PLUS
from pyzrl.model.family import Family
from pyzrl.results.family_derivation import FamilyDerivation
from pyzrl.results.family_verdicts import FamilyCheck
from pyzrl.rulesets import RuleSet, load
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit, TooLarge
from pyzrl.runtime.notes import tell

__all__ = ["derive_all_in_family", "derive_in_family"]

_SECONDS_A_SET = 20.0


def _why_not(verdict: FamilyCheck, rules: RuleSet, start: int, clock: Clock) -> str:
    """A family's derivations rest on its proof, so name a stronger set that has one, or else a member that fails."""
    with suppress(TimeLimit, TooLarge):
        for stronger in (RW3, RW3PLUS):
            if not stronger.is_within(rules.criterion):
                limit = min(clock.limit() or _SECONDS_A_SET, _SECONDS_A_SET)
                if check_family(
                    verdict.family, load(stronger.name), start, "auto", limit, until_failure=True
                ).admissible:
                    return f". The rule set {stronger.name} proves the family: use --rules {stronger.name}"
    if verdict.counterexample is None:
        return ""
    return (
        f". With --t {verdict.counterexample}, derive says whether any sound rule could prove a claim that fails there"
    )


def _narrator(family: Family, rules: RuleSet, minimize: str, start: int, time_limit: float | None) -> Narrator:
    clock = Clock(time_limit)
    rules = placed(rules, clock)
    proving = require_proving_rules(rules)
    if missing := sorted(NEEDED_RULES - proving.switched_on):
        raise InputError(f"a family's derivations need the rule {missing[0]}; --t N picks a member")
    if minimize != "transfers":
        raise InputError("a family's derivations count transfers; --t N picks a member")
    if proving is not rules:
        since = f", since {fact}" if (fact := rules.criterion.outside_fact) else ""
        tell(f"a family's derivations are made under {proving.name}; they hold under {rules.name} too{since}")
    verdict = check_family(family, proving, start, "auto", time_limit if rules.is_built_in else clock.limit())
    if verdict.start is None:
        advice = f"--t N picks a member{_why_not(verdict, proving, start, clock)}"
        raise TimeLimit(f"{verdict.conclusion} So nothing is derived for all t; {advice}")
    if not verdict.admissible:
        tell(f"the member t = {verdict.counterexample} is not admissible, so this holds from t = {verdict.start} on")
    return Narrator(verdict, verdict.start, proving.switched_on, clock)


@contextmanager
def _after_the_proof() -> Iterator[None]:
    try:
        yield
    except TimeLimit as error:
        cause = "the family is proved, but the time was up in the search for a symbolic argument"
        raise TimeLimit(f"{cause} ({error}); --t N derives it for one member") from None


def derive_in_family(
    family: Family,
    typed: Sequence[str],
    full: bool,
    rules: RuleSet,
    minimize: str,
    start: int,
    time_limit: float | None,
) -> FamilyDerivation:
    """`proofs` of the result has the resolutions that come before it, if they are asked for or needed."""
    edges = Edges(family)
    first, second = edges.find(typed[0]), edges.find(typed[-1])
    if first == second and not edges.is_two_edge(first.kind):
        raise InputError(f"{edges.name(first)} is a one-edge, with nothing to resolve; name a second, different edge")
    narrator = _narrator(family, rules, minimize, start, time_limit)
    with _after_the_proof():
        resolutions = narrator.resolutions() if full or first == second else []
        if first != second:
            return narrator.pair(first, second)._replace(proofs=tuple(resolutions))
    own = [k for k, proof in enumerate(resolutions) if edges.find(proof.target[0]).kind == first.kind]
    before = resolutions[: own[-1]] if full else [resolutions[k] for k in own[:-1]]
    return resolutions[own[-1]]._replace(proofs=tuple(before))


def derive_all_in_family(
    family: Family, resolutions: bool, rules: RuleSet, minimize: str, start: int, time_limit: float | None
) -> Iterator[FamilyDerivation]:
    narrator = _narrator(family, rules, minimize, start, time_limit)
    with _after_the_proof():
        yield from narrator.resolutions() if resolutions else ()
        yield from narrator.pairs()
