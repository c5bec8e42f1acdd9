"""Sentences and formulas that are written once, and set as text or as LaTeX.

A formula is given in ASCII, such as `|u_1|^2 = 2~[v_1_2,~v_3_1]`. A tilde is a blank at which no line may break.
"""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from textwrap import TextWrapper
from typing import NamedTuple

from pyzrl.formats.tex_names import tex_label, tex_text
from pyzrl.model.board import Cell
from pyzrl.render.words import aligned

__all__ = ["TEX", "TEXT", "Passage", "Voice", "signed_sum"]

_UNBROKEN = "\0"  # no label holds it


class Passage(NamedTuple):
    """A sentence or a displayed formula, with the cells that it is about.

    With a `chain`, the text is a bare formula, and each row has what it equals and why.
    """

    text: str
    cells: tuple[Cell, ...] = ()
    displayed: bool = False
    chain: tuple[tuple[str, str], ...] = ()


def signed_sum(terms: Iterable[tuple[int | Fraction, str]]) -> str:
    """
    >>> signed_sum([(-1, "a"), (0, "b"), (Fraction(1, 2), "c")]), signed_sum([])
    ('-a +~1/2~c', '0')
    """
    pieces = [f"{'-' if x < 0 else '+'}~{f'{abs(x)}~' * (abs(x) != 1)}{name}" for x, name in terms if x]
    return re.sub(r"^\+~|^(-)~", r"\1", " ".join(pieces)) or "0"


class Voice:
    """Plain text."""

    def math(self, formula: str) -> str:
        return formula.replace("~", _UNBROKEN)

    def label(self, label: str) -> str:
        return label

    def literal(self, text: str) -> str:
        """Text that may hold anything."""
        return text

    def command(self, command: str) -> str:
        return command.replace(" ", _UNBROKEN)

    def strong(self, text: str) -> str:
        return text

    def lines(self, passages: Iterable[Passage], width: int = 100) -> Iterator[str]:
        table: list[list[str]] = []
        for passage in (*passages, None):
            if passage and passage.chain:
                table += [["" if k else passage.text, *row] for k, row in enumerate(passage.chain)]
                continue
            yield from aligned([[*(x.replace("~", " ") for x in row[:2]), row[2]] for row in table], "    ")
            table = []
            if passage:
                first, rest = ("    ", "        ") if passage.displayed else ("", "")
                wrapper = TextWrapper(width, first, rest, break_long_words=False, break_on_hyphens=False)
                yield from (line.replace(_UNBROKEN, " ") for line in wrapper.wrap(passage.text))


class _TexVoice(Voice):
    """Formulas stay in running mathematics, which TeX breaks by itself at any width. No package is needed."""

    def math(self, formula: str) -> str:
        formula = re.sub(r"\bv_(\w+)_(\w+)", r"v_{\1,\2}", formula)
        formula = re.sub(r"\b([udxy])_?([0-9]+)", r"\1_{\2}", formula)
        formula = re.sub(r"([0-9]+)/([0-9]+)", r"\\frac{\1}{\2}", formula)
        formula = re.sub(r"\(([a-z]+)\)", r"\\mbox{(\1)}", formula)
        return "$" + formula.replace("<", r"\langle ").replace(">", r"\rangle ").replace("~", " ") + "$"

    def label(self, label: str) -> str:
        return f"${tex_label(label)}$"

    def literal(self, text: str) -> str:
        is_plain = re.compile(r"[A-Za-z0-9,.:;()']+").fullmatch
        return " ".join(word if is_plain(word) else tex_text(word) for word in text.split())

    def command(self, command: str) -> str:
        return " ".join(map(tex_text, command.split(" ")))

    def strong(self, text: str) -> str:
        return rf"\textbf{{{text}}}"

    def lines(self, passages: Iterable[Passage], width: int = 100) -> Iterator[str]:
        yield r"\par\medskip\begingroup\raggedright\parskip=3pt"
        for passage in passages:
            text = passage.text
            if passage.chain:
                whys = "; ".join(why.replace("; ", " and ") for _, why in passage.chain)
                text = rf"{self.math(' '.join([text, *(x for x, _ in passage.chain)]))}\quad{{\footnotesize({whys})}}"
            indented = passage.displayed or passage.chain
            yield rf"{{\leftskip=4em\parindent=-2em {text}\par}}" if indented else rf"{text}\par"
        yield r"\endgroup"


TEXT, TEX = Voice(), _TexVoice()
