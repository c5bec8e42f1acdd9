"""The figures in print that are known to us, each with its source."""

from pyzrl.model.question import Question

__all__ = ["published_figure"]

_LQ = "Lofberg and Qi, arXiv:2608.30555"
_QUOTED = "arXiv:2609.20071, as quoted"
_OQ = "Ouyang and Qi, arXiv:2610.22875, as quoted"
_MARIN = "Marin's bounds on the SOS rank, as quoted"
_SECOND_HAND = "known to us at second hand"

_FIGURES: dict[str | None, dict[tuple[int, int], tuple[str, str]]] = {
    "z_wL": {
        (4, 4): ("10", _LQ),
        (5, 4): ("12", _LQ),
        (6, 4): ("14", _LQ),
        (7, 4): ("17", _LQ),
        (5, 5): ("16", _LQ),
        (7, 7): ("28", _LQ),
    },
    "z_RL": {
        (4, 4): ("10", _LQ),
        (5, 4): ("13", _LQ),
        (6, 4): ("16", _LQ),
        (7, 4): ("19", _LQ),
        (5, 5): ("17", _LQ),
        (6, 6): ("24", _QUOTED),
        (7, 6): ("28", _QUOTED),
        (7, 7): (">= 32", _LQ),
    },
    "z_SL": {(15, 6): ("60", _LQ)},
    "z_2": {
        (4, 4): ("10", _OQ),
        (5, 4): ("13", _LQ),
        (6, 4): ("16", _LQ),
        (7, 4): ("19", _SECOND_HAND),
        (5, 5): ("17", _OQ),
        (6, 5): ("20", _OQ),
    },
    "z_2A": {
        (4, 4): ("11", _SECOND_HAND),
        (5, 4): ("<= 14", _MARIN),
        (6, 4): ("<= 17", _MARIN),
        (6, 5): ("20; >= 21", f"{_OQ}; a public note, as quoted"),
    },
}


def published_figure(question: Question) -> tuple[str, str] | None:
    (m, n), number = question.shape, question.number
    if number in ("z_RL", "z_2") and n == 5 and m >= 12:
        return str(3 * m + 5), "Xi and Chang"
    if number in ("z_RL", "z_2") and (n == 3 or (n == 4 and m >= 15)):
        z_2 = 2 * m if n == 3 else (5 * m + 6) // 2
        return str(z_2) if number == "z_2" else f"z_2 = {z_2}", "arXiv:2609.11093, as quoted"
    return _FIGURES.get(number, {}).get((m, n))
