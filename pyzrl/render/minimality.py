"""What is claimed about the length of a derivation, and who found it. The sentences are plain in text and in LaTeX."""

from pyzrl.render.words import plural
from pyzrl.results.derivation import Derivation

__all__ = ["completeness", "standing"]

_NOT_REPEATED = "the checker does not repeat that search"


def standing(proof: Derivation) -> str:
    """The count of a whole proof, or of all the resolutions together, and how far it can be trusted."""
    count = proof.cost if proof.together is None else proof.together
    text = f"The whole proof has {plural(count or 0, 'rectangle')}."
    if not proof.optimal:
        text += (
            " It is the best that was found before the search was stopped, and is not shown to be the shortest."
            f" clingo found that no proof has fewer than {proof.lower_bound}; {_NOT_REPEATED}."
        )
    elif count:
        text += f" clingo found that no proof has fewer; {_NOT_REPEATED}."
    if proof.replayed:
        return f"{text} The checker has replayed the steps."
    return f"{text} The checker has not replayed the steps, since it knows only the published rules."


def completeness(proof: Derivation) -> str:
    """Whether the alternatives are all that there are."""
    count = len(proof.alternatives)
    if proof.complete is None:
        return "The search was stopped, so there may be other minimal derivations."
    if not proof.complete:
        return f"There are more than {plural(count, 'minimal derivation')}."
    text = "This is the only minimal derivation" if count == 1 else f"These are all {count:,} minimal derivations"
    if proof.measure == "rectangles":
        no_other = "no other set of as many rectangles proves the claim"
        return f"{text}. clingo found that {no_other}; {_NOT_REPEATED}." if proof.cost else f"{text}: {no_other}."
    if any(each.lemmas for each in proof.alternatives):
        return f"{text}, if different proofs of the lemmas are not counted."
    return f"{text}."
