"""What an answer says beyond the checker's statement on its certificate."""

from pyzrl.model.question import C4_FREE, Question
from pyzrl.results.bounds import Bound
from pyzrl.results.reasons import TwoColumns
from pyzrl.results.theorems import states_equality
from pyzrl.results.verification import Verification

__all__ = ["beyond_certificate"]

_AT_THE_CELL_BOUND = "The certificate speaks of limited grids. They meet the cell bound, which no C4-free grid passes."


def _upper_bound_left_out(upper: Bound) -> str:
    if upper.reason.basis != "cited":
        return f"The upper bound {upper.total} is not in it."
    basis = "this argument" if isinstance(upper.reason, TwoColumns) else "an outside fact"
    return f"The upper bound {upper.total} is not in it, and rests on {basis}: {upper.in_words()}."


def _beyond_family(question: Question, lower: int | None, upper: Bound, proved: Verification) -> list[str]:
    """A family's certificate speaks of z_RL."""
    m, n = question.shape
    sentences, at_most = [], " <= the cell bound"
    if not states_equality(proved.statement or "", n):
        sentences.append(f"The certificate proves only z_RL({m},{n}) >= {lower}. {_upper_bound_left_out(upper)}")
        at_most = ""
    if question.number not in ("z_RL", None):
        number = question.number
        sentences.append(f"The certificate states z_RL; {number} follows from z_RL <= {number}{at_most}.")
    return sentences


def _beyond_construction(question: Question, lower: int | None, upper: Bound, proved: Verification) -> list[str]:
    """These certificates speak of limited grids that are tall."""
    if question.skeletons == C4_FREE:
        sentences = [_AT_THE_CELL_BOUND]
    elif proved.kind == "family":
        sentences = _beyond_family(question, lower, upper, proved)
    elif question.number == "z_SL":
        sentences = ["The certificate states z_RL and z_2; z_SL lies between them."]
    else:
        sentences = []
    if question.rows < question.columns:
        sentences.append(f"The certificate is for {question.columns} x {question.rows}; transposing changes no value.")
    return sentences


def beyond_certificate(question: Question, lower: int | None, upper: Bound, proved: Verification) -> str | None:
    """None if the checker states all of the answer."""
    if proved.kind == "grid":
        grid = "the witness is admissible" if proved.admissible else "the skeleton itself is not admissible"
        on_what = " on this skeleton" if question.given else ""
        return f"The certificate proves that {grid}. The upper bound{on_what} is not in it."
    if proved.kind in ("family", "design"):
        return " ".join(_beyond_construction(question, lower, upper, proved)) or None
    if question.skeletons == C4_FREE and proved.kind != "any-skeleton":
        if proved.lower == upper.total:
            return _AT_THE_CELL_BOUND
        return "The certificate speaks of limited grids. No other C4-free grid passes the cell bound either."
    if (proved.lower, proved.upper) == (lower, upper.total):
        return None
    name = question.in_words() if question.number else "total"
    return f"The certificate proves only {proved.lower} <= {name} <= {proved.upper}. {_upper_bound_left_out(upper)}"
