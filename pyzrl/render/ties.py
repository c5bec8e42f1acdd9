"""The sentences of a proof by ties, for text, LaTeX and the page alike."""

from collections.abc import Iterable, Iterator, Sequence
from string import ascii_lowercase

from pyzrl.model.board import Cell
from pyzrl.render.passages import Passage, Voice, signed_sum
from pyzrl.render.words import plural
from pyzrl.results.derivation import Derivation
from pyzrl.results.ties import CellPair, Equation, Link, Terms, TieStep, Vector

__all__ = ["Script", "tie_counts", "tie_ending", "tie_notation", "zero_vectors"]


def _cell(cell: Cell) -> str:
    return "v_{}_{}".format(*cell)


def _pair(pair: CellPair) -> str:
    return f"[{_cell(pair[0])},~{_cell(pair[1])}]"


def _vector(vector: Vector) -> str:
    return signed_sum((coefficient, _cell(cell)) for coefficient, cell in vector)


def _defects(terms: Terms) -> str:
    return signed_sum((coefficient, _pair(pair)) for coefficient, pair in terms)


def _in_unknowns(terms: Terms, links: Sequence[Link]) -> list[str]:
    """The terms with the links put in, and then collected if that changes them."""
    value = {link.pair: link for link in links}
    placed = [(x * value[pair].sign, f"d_{value[pair].unknown}") for x, pair in terms if value[pair].sign]
    total: dict[str, int] = {}
    for x, unknown in placed:
        total[unknown] = total.get(unknown, 0) + x
    return list(dict.fromkeys([signed_sum(placed), signed_sum((x, unknown) for unknown, x in total.items())]))


def _letter(k: int) -> str:
    return f"({ascii_lowercase[k % 26] * (k // 26 + 1)})"


def tie_counts(steps: Sequence[TieStep]) -> str:
    ties, rectangles = sum(bool(step.squares) for step in steps), sum(step.rectangles for step in steps)
    return f"{plural(ties, 'tie')}, {plural(rectangles, 'rectangle')}"


def zero_vectors(steps: Sequence[TieStep]) -> list[str]:
    return [f"{_vector(vector)} = 0".replace("~", " ") for step in steps for _, vector in step.squares]


def tie_notation(voice: Voice) -> str:
    return (
        f"In any sum of squares of the form, the cell {voice.math('(r,c)')} has a unit vector {voice.math('v_r_c')}. "
        f"The defect {voice.math('[X,~Y]')} is the inner product, less 1 for the halves of a two-edge. Pairs in one "
        "row or column have defect 0, and are left out of sums. The two diagonals of a rectangle have opposite defects."
    )


def tie_ending(proof: Derivation, voice: Voice) -> str:
    first, second = (voice.math(_cell(cell)) for cell in proof.cells)
    if proof.is_resolution:
        text = f"So {first} and {second}, the halves of {voice.label(proof.target[0])}, are equal."
    else:
        text = f"So {first} and {second} are orthogonal, which is the claim."
    given = ", given the lemmas" if proof.lemmas else ""
    return f"{text} The checker has replayed these steps{given}."


class Script:
    """Numbers the steps and their vectors as they are told, so that several proofs can share them."""

    def __init__(self, voice: Voice) -> None:
        self._voice = voice
        self._numbers: dict[TieStep, int] = {}
        self._names: dict[Vector, str] = {}

    def new_steps(self, steps: Iterable[TieStep]) -> Iterator[list[Passage]]:
        """The passages of each step that has not been told."""
        for step in steps:
            if step not in self._numbers:
                self._numbers[step] = len(self._numbers) + 1
                yield list(self._step(step))

    def references(self, steps: Sequence[TieStep]) -> str:
        noun = "steps" if len(steps) > 1 else "step"
        return f"{noun} {', '.join(str(self._numbers[step]) for step in steps)}"

    def _step(self, step: TieStep) -> Iterator[Passage]:
        math, title = self._voice.math, f"Step {self._numbers[step]}"
        if step.pair:
            subject = _pair(step.pair)
            yield Passage(f"{self._voice.strong(title + '.')} We show that {math(subject + ' = 0')}.", step.pair)
        else:
            yield Passage(f"{self._voice.strong(title + ', a tie.')} Let")
            for _, vector in step.squares:
                name = self._names.setdefault(vector, f"u_{len(self._names) + 1}")
                yield Passage(math(f"{name} = {_vector(vector)}"), tuple(cell for _, cell in vector), displayed=True)
            subject = signed_sum((weight, f"|{self._names[vector]}|^2") for weight, vector in step.squares)
            yield Passage("Then")
            yield Passage(math(f"{subject} = {_defects(step.terms)}"), displayed=True)
        if step.equations:
            yield Passage("The earlier ties give")
            yield from map(self._equation, range(len(step.equations)), step.equations)
        yield Passage("The defects are")
        yield from map(self._link, step.links)
        yield Passage(self._conclusion(step, subject))

    def _equation(self, k: int, equation: Equation) -> Passage:
        product = f"0 = <{self._names[equation.vector]},~{_cell(equation.cell)}> = {_defects(equation.terms)}"
        cells = (*(cell for _, cell in equation.vector), equation.cell)
        return Passage(f"{_letter(k)} {self._voice.math(product)}", cells, displayed=True)

    def _link(self, link: Link) -> Passage:
        voice, sign, here = self._voice, 1, link.pair
        rows, cells = [], list(link.pair)
        for move in link.moves:
            if move.lemma:
                why = f"the other half of {voice.label(move.lemma)}"
            else:
                (r, c), (s, d) = here
                sign, why = -sign, f"rows {r}, {s}; columns {min(c, d)}, {max(c, d)}"
            here = move.pair
            cells += here
            rows.append((f"= {'-' if sign < 0 else ''}{_pair(here)}", why))
        if link.end == "hole":  # a hole has no vector
            rows[-1] = ("= 0", f"{rows[-1][1]}: the other diagonal has a hole")
        else:
            why = {
                "new": "a name for it",
                "above": "as above",
                "line": f"in one {'row' if here[0][0] == here[1][0] else 'column'}",
                "identity": "the halves of a resolved two-edge",
                "odd": "it is its own negative",
            }[link.end]
            rows.append((f"= {signed_sum([(link.sign, f'd_{link.unknown}')])}", why))
        return Passage(_pair(link.pair), tuple(dict.fromkeys(cells)), chain=tuple(rows))

    def _conclusion(self, step: TieStep, subject: str) -> str:
        voice, math = self._voice, self._voice.math
        text = f"So {math(' = '.join([subject, *_in_unknowns(step.terms, step.links)]))}"
        if step.equations:
            read = (
                f"{_letter(k)} reads {math(_in_unknowns(equation.terms, step.links)[-1] + ' = 0')}"
                for k, equation in enumerate(step.equations)
            )
            factors = signed_sum((x.factor, _letter(k)) for k, x in enumerate(step.equations))
            text = f"Now {', '.join(read)}. {text}, which is 0 by {math(factors)}"
        text += "."
        if step.squares:
            zero = " = ".join([*(self._names[vector] for _, vector in step.squares), "0"])
            text += f" {'No squared length is negative, so' if len(step.squares) > 1 else 'Hence'} {math(zero)}."
        if step.resolves:
            text += f" This resolves {' and '.join(map(voice.label, step.resolves))}."
        return text
