"""The reports of `rank` and of `compare --refute`."""

import re
from collections.abc import Iterable, Iterator
from math import ceil, log10

from pyzrl.formats import latex
from pyzrl.formats.tex_names import tex_label
from pyzrl.model.board import Cell
from pyzrl.render.proof import proof_text
from pyzrl.render.words import aligned, plural
from pyzrl.results.ranks import Coefficient, Rank, Refutation, Square

__all__ = ["rank_latex", "rank_text", "refutation_text"]

_DECIMALS = 6
_TERMS_A_LINE = 4
_BY_SIGNS = (
    "Let D hold these signs, and L be its largest eigenvalue. Then I - D/L is a singular semidefinite Gram matrix "
    "of the same form."
)


def _number(value: Coefficient, exact: bool, tex: bool) -> str:
    """As a factor, so 1 is left out."""
    if not exact:
        return f"{float(value):.{_DECIMALS}f}"
    text = f"({value})" if value.rational and value.share else "" if str(value) == "1" else str(value)
    if tex:
        text = re.sub(r"\*?sqrt\(([0-9]+)\)", r"\\sqrt{\1}", text)
        text = re.sub(r"([0-9]*(?:\\sqrt\{[0-9]+\})?)/([0-9]+)", r"\\frac{\1}{\2}", text)
    return text


def _signed(terms: Iterable[tuple[float, str]]) -> list[str]:
    """The terms of a sum, each after its sign."""
    pieces = [f"{'-' if sign < 0 else '+'} {text}" for sign, text in terms]
    sign = "-" if pieces[0].startswith("-") else ""
    return [sign + pieces[0][2:], *pieces[1:]]


def _product(cell: Cell, tex: bool) -> str:
    return "x_{{{}}}y_{{{}}}".format(*cell) if tex else "x{} y{}".format(*cell)


def _square(square: Square, exact: bool, tex: bool) -> list[str]:
    """In pieces, between which a line may break."""
    sizes = ((at, float(x), x.negated() if float(x) < 0 else x) for at, x in square.terms if float(x))
    terms = _signed((sign, f"{_number(size, exact, tex)} {_product(at, tex)}".lstrip()) for at, sign, size in sizes)
    terms[0] = f"{_number(square.weight, True, tex)} ({terms[0]}".lstrip()
    terms[-1] += ")^2"
    return terms


def _old_squares(rank: Rank, tex: bool) -> list[str]:
    return [f"({' + '.join(_product(at, tex) for at in rank.grid.cells_of(label))})^2" for label in rank.replaced]


def _lines(pieces: list[str], joint: str = " ") -> list[str]:
    return [joint.join(pieces[k : k + _TERMS_A_LINE]) for k in range(0, len(pieces), _TERMS_A_LINE)]


def _radius(rank: Rank) -> int:
    """The power of ten within which the printed decimals are right."""
    return ceil(log10((rank.radius or 0) + 0.5 * 10**-_DECIMALS))


def _identity(rank: Rank) -> Iterator[str]:
    if rank.relation:
        yield f"Products of {len(rank.replaced)} edges cancel, so their squares are a sum of fewer:"
        yield from (f"    {line}" for line in _lines([*_signed((s, f"{x} {y}") for x, y, s in rank.relation), "= 0"]))
        yield _BY_SIGNS
        return
    yield f"These {len(rank.replaced)} squares are a sum of {len(rank.squares)}:"
    yield from (f"  {'+' if k else ' '} {line}" for k, line in enumerate(_lines(_old_squares(rank, False), " + ")))
    for k, square in enumerate(rank.squares):
        first, *rest = _lines(_square(square, rank.radius is None, False))
        yield from (f"  {'+' if k else '='} {first}", *(f"        {line}" for line in rest))
    if rank.radius is None:
        yield "The coefficients are exact, and the checker has expanded both sides."
    else:
        yield f"The decimals are approximate. True coefficients are proved to lie within 1e{_radius(rank)} of them."


def rank_text(rank: Rank) -> str:
    lines = [rank.conclusion, *(f"  {line}" for line in rank.tried)]
    if part := rank.part:
        rows, columns, grid = part
        table = [["", *map(str, columns)], *([str(r), *row] for r, row in zip(rows, grid.written(), strict=True))]
        heading = "This part of the grid is reducible by itself, and no smaller part of it was found reducible:"
        lines += ["", *_identity(rank), "", heading]
        lines += aligned(table, "  ")
    return "\n".join(lines)


def rank_latex(rank: Rank) -> Iterator[str]:
    """Running text that needs no package."""
    yield "% Written by pyzrl."
    yield rank.conclusion
    yield from (f"% {line}" for line in rank.tried)
    if not (part := rank.part):
        return
    rows, columns, grid = part
    yield rf"The reducible part of the grid is \[\begin{{array}}{{c|{'c' * len(columns)}}}"
    yield "".join(f" & {c}" for c in columns) + r" \\ \hline"
    yield from (" & ".join([str(r), *row]) + r" \\" for r, row in zip(rows, latex.entries(grid), strict=True))
    yield r"\end{array}\]"
    if rank.relation:
        terms = _signed((sign, f"{tex_label(x)}{tex_label(y)}") for x, y, sign in rank.relation)
        yield f"Its products cancel: ${' '.join(terms)} = 0$."
        yield _BY_SIGNS.replace("I - D/L", "$I-D/L$").replace(" D ", " $D$ ").replace(" L ", " $L$ ")
        return
    yield f"Its {plural(len(rank.replaced), 'square')} are a sum of {len(rank.squares)}:"
    lines = [f"& {'{}+' if k else ''} {line}" for k, line in enumerate(_lines(_old_squares(rank, True), " + "))]
    for k, square in enumerate(rank.squares):
        first, *rest = _lines(_square(square, rank.radius is None, True))
        sign = "" if k else "=" if rank.radius is None else r"\approx"
        lines += [f"{sign} & {'{}+' if k else ''} {first}", *(rf"& \qquad{{}} {line}" for line in rest)]
    yield from (r"\[\begin{array}{rl}", *(line + r" \\" for line in lines), r"\end{array}\]")
    if rank.radius is not None:
        yield f"True coefficients are proved to lie within $10^{{{_radius(rank)}}}$ of these decimals."


def refutation_text(found: Refutation) -> str:
    lines = [found.statement]
    if found.rank:
        lines += ["", str(found.rank.grid), "", rank_text(found.rank)]
    if found.derivation:
        lines += ["", "The rules derive this, which is false in that shorter sum:", proof_text(found.derivation)]
    if found.undecided and not found.rank:
        lines += ["", "The smallest undecided grid that they accept:", str(found.undecided[0])]
    return "\n".join(lines)
