"""From false statements to one counterexample, with its derivation and a second sum that the checker has expanded."""

from pyzrl import engines, rulesets
from pyzrl.discovery.rule_tests.claims import Claim
from pyzrl.discovery.rule_tests.readings import built_in_closure
from pyzrl.engines.closure import Detail
from pyzrl.model.criteria import SIGNED
from pyzrl.model.grid import Grid, board_of
from pyzrl.model.labels import find
from pyzrl.proofs.denying.explaining import Explainer
from pyzrl.proofs.prover import Prover
from pyzrl.proofs.steps import Step, bottom_up
from pyzrl.proofs.telling import Teller
from pyzrl.results.soundness import Counterexample
from pyzrl.results.why_not import WhyNot
from pyzrl.rulesets import RuleSet
from pyzrl.runtime.clock import Clock
from pyzrl.runtime.errors import InputError, TimeLimit

__all__ = ["shown"]


def _second_sum(grid: Grid, claim: Claim, clock: Clock) -> WhyNot | None:
    board, (p, q) = board_of(grid), claim.pairs[0]
    settled = built_in_closure(grid, rulesets.signed_rules(), clock).settled
    if settled is None:
        raise ValueError("the closure was computed without its relations")
    answer = Explainer(grid, SIGNED, settled, clock, shrink=True).why_not((board.label[p], board.label[q]), claim.pairs)
    return answer if answer.second_sum else None


def _derived(grid: Grid, claims: list[Claim], rules: RuleSet, clock: Clock) -> tuple[Claim, Counterexample]:
    """The claim with the smallest derivation among those that rest on no other false one."""
    board, bare = board_of(grid), Counterexample(grid, claims[0].statement, "own sum")
    try:
        prover = Prover(engines.compute(grid, rules, "clingo", Detail.PROOFS, clock.limit()), "size")
    except (InputError, TimeLimit, ValueError):  # not every rule set has derivations
        return claims[0], bare
    forest, false = prover.forest, {claim.pairs[0] for claim in claims if claim.pairs and not claim.atoms}
    steps = [(claim, step) for claim in claims for atom in claim.atoms if (step := forest.atom(atom))]
    steps += [
        (claim, forest.step(claim.pairs[0]))
        for claim in claims
        if not (claim.atoms or claim.is_verdict) and forest.settled(claim.pairs[0])
    ]
    if not steps:
        return claims[0], bare

    def rests_on_false(step: Step) -> bool:
        below: set[Step] = set()
        below.update(bottom_up(step, lambda step: step.premises, below.__contains__))
        lemmas = (board.halves[x] for part in below for x in part.lemmas)
        return not false.isdisjoint([*lemmas, *(part.claim for part in below - {step})])

    claim, step = min(steps, key=lambda found: (rests_on_false(found[1]), found[1].cost))
    found = bare._replace(statement=claim.statement, rule=step.rule)
    if claim.atoms:
        return claim, found._replace(steps=Teller(board, forest.resolutions).story(step).ground.inferences)
    p, q = claim.pairs[0]
    if board.partner[p] == q:
        proof = prover.resolution(board.label[p])
    else:
        proof = prover.pair(*(find(grid, board.cell_label(cell)) for cell in (p, q)))
    return claim, found._replace(derivation=prover.with_proofs(proof))


def shown(grid: Grid, claims: list[Claim], rules: RuleSet, clock: Clock) -> Counterexample | None:
    claim, found = _derived(grid, claims, rules, clock)
    if not claim.pairs:
        return found
    why_not = _second_sum(grid, claim, clock.or_overtime())
    return why_not and found._replace(fails_in="second sum", why_not=why_not)
