"""What a LaTeX document on a family says before its tables: the definitions, the family, and its names."""

import re
from collections.abc import Iterator

from pyzrl.families.symbolic.conditions import Index
from pyzrl.families.symbolic.edges import Edges, Side, Spot
from pyzrl.formats import latex
from pyzrl.formats.tex_names import tex_label, tex_text
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.family import Family, structure_of
from pyzrl.model.kt import kt_family
from pyzrl.render.latex import tall_array

__all__ = ["DEFECT", "definitions", "family_label", "family_picture"]

_GRIDS = r"""We follow M.~Xi and J.~Chang (\emph{A Twelve-Row Seed and a One-Row Extension for Five-Column
Recursive-Line Zarankiewicz Numbers}, Section~2), who take the framework from J.~L\"ofberg and L.~Qi (\emph{Second Order
Zarankiewicz Number}, arXiv:2608.30555). Each cell of an $m\times n$ \emph{grid} is a \emph{one-edge}, one of the two
\emph{halves} of a \emph{two-edge}, or a \emph{hole}. The \emph{total} is the number of edges of both kinds. The
\emph{form} of the grid is the sum, over the edges, of the square of the sum of $x_ry_c$ over the edge's cells $(r,c)$.
Its \emph{SOS rank} is the least number of squares of bilinear forms that add up to it."""
DEFECT = r"""Any way to write the form of a grid as a sum of squares gives each cell $(r,c)$ a vector, which lists the
coefficients of $x_ry_c$. The \emph{defect} $[p,q]$ of two cells is the inner product of their vectors, less $1$ if they
are the halves of one two-edge. A pair of cells is \emph{settled} if the rules show that its defect is $0$. A two-edge
is \emph{resolved} if its halves are settled. They then have the same vector, and the name of the two-edge stands for
either."""
_RULES = r"""The \emph{companion} of one diagonal of a rectangle is the other diagonal, which has the opposite defect.
A pair is settled if its cells lie in one row or column (the \emph{line} rule), if its companion contains a hole
(\emph{hole}), if its companion is settled (\emph{transfer}), or if it and its companion are both two-edges
(\emph{complementary}). A settled pair stays so when one cell is replaced by the other half of its resolved two-edge
(\emph{saturation}). We call the set of these five rules \texttt{rw3plus}."""
_OTHER_RULES = r"""Here the rule set is {}. (The set \texttt{{rw3}} lacks the complementary rule, \texttt{{signed}} adds
two rules about odd numbers of transfers, and the rules after the word ``without'' are left out.)"""
_ADMISSIBLE = r"""A grid is \emph{admissible} under a rule set if those rules resolve every two-edge, identify no two
distinct edges, and settle a cell of each edge with a cell of each other edge. Under \texttt{rw3plus} this is the
condition $\mathrm{RW3}^+$ of Xi and Chang. The edges then have orthonormal vectors, so the SOS rank is the total. The
five rules identify only the halves of one two-edge, so the second condition needs no proof."""
_NUMBERS = r"""A $C_4$ is four one-edges at the corners of a rectangle, and $z(m,n)$ is the most one-edges that a grid
without a $C_4$ can have. A grid is \emph{limited} if it has that many and no $C_4$. Its total is then at most the
\emph{cell bound} $\lfloor(mn+z(m,n))/2\rfloor$. The number $z_{RL}(m,n)$ is the largest total of a limited grid that is
admissible under \texttt{rw3plus}."""


def definitions(rules: str) -> Iterator[str]:
    """Every term of a family's theorem, in paragraphs."""
    other = [_OTHER_RULES.format(tex_text(rules))] * (rules != RW3PLUS.name)
    yield from (_GRIDS, "", DEFECT, "", _RULES, *other, "", _ADMISSIBLE, "", _NUMBERS, "")


def family_label(label: str) -> str:
    """The name of an edge, a cell or a row, for math mode."""
    if label == "hole":
        return r"\circ"
    if place := re.fullmatch(r"([av])_(w?)([0-9]*)_([0-9]+)", label):
        row = f"w_{{{place[3]}}}" if place[2] and place[3] else place[2] + place[3]
        return f"{place[1]}_{{{row},{place[4]}}}"
    if indexed := re.fullmatch(r"(.+)_\{?([ijt](?:[-+][0-9]+)?|[0-9]+)\}?('*)", label):
        base = indexed[1] if re.fullmatch("[A-Za-z][0-9]*", indexed[1]) else tex_text(indexed[1])
        return f"{base}{indexed[3]}_{{{indexed[2]}}}"
    return f"w_{{{label[1:]}}}" if re.fullmatch("w[0-9]+", label) else tex_label(label)


def _named_one_edges(family: Family) -> Iterator[str]:
    """Those that are not called after their cells, each with its cell."""
    edges, i = Edges(family), Index("i")
    for k, (name, places, indexed) in enumerate(edges.kinds):
        if len(places) == 1 and (indexed or name == "W"):
            cell = f"({family_label(edges.row_name(Spot(places[0], i)))},{places[0] % family.columns + 1})"
            yield f"${family_label(edges.name(Side(k, i)))}$ is the one-edge at ${cell}$"


def family_picture(family: Family) -> Iterator[str]:
    """The written family, and how to read it."""
    is_kt = family == kt_family()
    letter = "K" if is_kt else "G"
    yield rf"The array below describes a grid ${letter}_t$ for each $t\ge0$, a \emph{{member}} of the family."
    yield r"The rows with the index $i$ are the \emph{block}, which the member has once for each $i=1,\dots,t$."
    yield r"The other rows are \emph{fixed}. A circle is a hole, and a bullet in row $r$ and column $c$ is the one-edge"
    yield r"$a_{r,c}$. Two cells of a member that have the same name form a two-edge; if the name is a number $j$, we"
    yield r"call that two-edge $b_j$."
    if named := list(_named_one_edges(family)):
        yield f"Some one-edges have names of their own: {'; '.join(named)}."
    yield from tall_array(latex.write_family(family), latex.family_rows(family))
    if links := [f"${family_label(f'{name}_i')}$" for name in structure_of(family).links]:
        yield rf"The two-edges {', '.join(links)}, for $0\le i\le t$, are the \emph{{links}}. A link with the index $i$"
        yield r"has one half in the $i$th block and the other in the next. For $i=0$ the first of these halves is in"
        yield r"a fixed row instead, and for $i=t$ the second is."
    if is_kt:
        yield r"In $K_0$, Xi and Chang write $b_{14}$ for $P_0$ and $b_{16}$ for $Q_0$."
    yield ""
