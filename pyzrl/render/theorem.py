"""A theorem as text, and as a LaTeX document."""

from collections.abc import Iterator, Mapping, Sequence
from math import comb

from pyzrl.formats.tex_names import tex_text
from pyzrl.model.bounds import cell_bound, classical_z
from pyzrl.model.criteria import RW3PLUS
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.render.family_latex import family_tables, statement_latex
from pyzrl.render.family_notation import definitions, family_picture
from pyzrl.render.latex import PREAMBLE, grid_picture
from pyzrl.render.words import aligned
from pyzrl.results.family_derivation import FamilyDerivation
from pyzrl.results.theorems import FullTheorem, Theorem

__all__ = ["theorem_latex", "theorem_text"]

_UPPER_BOUND = r"""The number $z_2(m,n)$ is the largest total of a limited grid whose SOS rank is its total. So $z_{RL}$
is at most $z_2$, which is at most the cell bound. A row with $k$ one-edges has one-edges in both columns of
${k\choose 2}\ge k-1$ pairs of columns, and without a $C_4$ no such pair occurs in two rows. So
$z(m,n)\le m+{n\choose 2}$. For $m\ge{n\choose 2}$ the grids below have that many one-edges. This value of $z(m,n)$ is
due to K.~\v{C}ul\'{\i}k (\emph{Teilweise L\"osung eines verallgemeinerten Problems von K.~Zarankiewicz}, Ann.\ Polon.\
Math.~3 (1956), 165--168). It remains to give, for each $m$, a limited admissible grid with the stated total."""
_METHOD = r"""The constructions were found by simulated annealing, and nothing rests on that search. Each has a
\emph{certificate}, a file with every step of its proof. For a single grid, and for the smallest members of a family,
the certificate lists the applications of the rules.

All other members are proved at once. Give a cell in the $i$th block the \emph{position} $i$, and a cell in a fixed row
the position $0$. A pair of cells at the positions $i\le j$ has the three \emph{gaps} $i$, $j-i$ and $t+1-j$. The
certificate names a \emph{depth} and a \emph{period}. The \emph{type} of a pair says where its two cells stand in the
array of the family. It also gives each gap, exactly if the gap is below the depth, and otherwise modulo the period.

There are finitely many types. To each of them the certificate gives a rule, a number called its \emph{level}, and an
affine function of the gaps called its \emph{height}. The rule must settle every pair of the type from pairs that have
a lower level, or the same level and a lower height. Then every pair of a member is settled, for otherwise there would
be a lowest one that is not. A rule looks only at cells in the fixed rows, in the first and the last block, and at most
one block from the pair. So it is enough to test finitely many pairs of each type, and the checker does that. The page
\texttt{docs/reference/certificates.md} of pyzrl has the full argument."""


def theorem_text(theorem: Theorem | FullTheorem) -> str:
    design = theorem.design
    rows = [[design.certificate, f"n >= {design.columns}, m >= C(n,2)", ""]] if design else []
    rows += [[piece.file, f"m = {piece.rows}, {piece.rows + piece.step}, ...", ""] for piece in theorem.families]
    rows += [[piece.file, f"m = {piece.rows}", "from the table" if piece.stored else ""] for piece in theorem.witnesses]
    facts = [fact for fact in theorem.outside_facts if "Tan" not in fact and not fact.startswith("z(")]
    if any("Tan" in fact for fact in theorem.outside_facts):
        facts.append("z(m,n) for smaller m, from J. Tan, arXiv:2203.02283")
    lines = [theorem.statement.replace(". ", ".\n"), *aligned(rows, "  "), *filter(None, [theorem.uncertified])]
    return "\n".join([*lines, f"Outside facts: {'; '.join(facts) or 'none'}."])


def _statement(theorem: Theorem) -> Iterator[str]:
    n, start, pairs = theorem.columns, theorem.start, comb(theorem.columns, 2)
    if start is None:
        yield "The search was stopped before every large $m$ was covered. Only the statements below are proved."
        return
    value = "2m" if n == 3 else rf"\left\lfloor\frac{{{n + 1}m+{pairs}}}{{2}}\right\rfloor"
    value = theorem.formula if n % 2 else value
    yield rf"\noindent\textbf{{Theorem.}} For every $m\ge {max(start, pairs)}$,"
    yield rf"\[ z_{{RL}}(m,{n}) = z_2(m,{n}) = {value}. \]"
    if n == 3:
        yield r"The lower bound is proved here. The upper bound $z_2(m,3)\le 2m$ is not: it is in print,"
        yield "and we know it only through quotations."
    if start < pairs:
        yield f"For ${start}\\le m\\le {pairs - 1}$ both numbers equal the cell bound too,"
        yield r"with $z(m,n)$ from J.~Tan (\emph{An attack on Zarankiewicz's problem through SAT solving},"
        yield "arXiv:2203.02283):"
        yield rf"\begin{{longtable}}{{ccc}} $m$ & $z(m,{n})$ & $z_{{RL}}(m,{n})$ \\ \hline\endhead"
        yield from (rf"{m} & {classical_z(m, n)} & {cell_bound(m, n)} \\" for m in range(start, pairs))
        yield r"\end{longtable}\addtocounter{table}{-1}"


def theorem_latex(theorem: Theorem, derivations: Mapping[str, Sequence[FamilyDerivation]]) -> Iterator[str]:
    """`derivations` has the long tables of each family's file, if they are wanted."""
    pieces = theorem.families + theorem.witnesses
    yield from (PREAMBLE, rf"\section*{{Recursive-line Zarankiewicz numbers with {theorem.columns} columns}}")
    yield from (*_statement(theorem), r"\section{Definitions and the upper bound}")
    yield from (*definitions(RW3PLUS.name), _UPPER_BOUND)
    yield r"\section{The constructions}"
    for piece in pieces:
        kind = "The family from" if piece.step else "A grid with"
        yield rf"\subsection*{{{kind} {piece.rows} rows: {tex_text(piece.file)}}}"
        if isinstance(piece.construction, Family):
            yield from family_picture(piece.construction)
            yield statement_latex(piece.statement, RW3PLUS.name)
        elif isinstance(piece.construction, Grid):
            yield f"It is limited and admissible, with the total {piece.construction.total}."
            yield from grid_picture(piece.construction)
    yield from (r"\section{The method}", _METHOD, r"\section{How to check it}")
    yield r"The file \texttt{checker.py} needs only Python 3.9 or later, and does no search. Each of these commands"
    yield "replays one certificate, and prints its construction and exactly what it proves."
    yield from (r"\begin{verbatim}", *(f"python checker.py {piece.certificate}" for piece in pieces), r"\end{verbatim}")
    yield f"This folder was written by {tex_text(f'pyzrl theorem {theorem.columns} --seed {theorem.seed}')}."
    for file in theorem.tables_missing:
        yield f"The time was up before the derivations for {tex_text(file)} were done. The proof does not need them."
    for file, proofs in derivations.items():
        yield from (rf"\section{{Derivations for {tex_text(file)}}}", *family_tables(proofs))
    yield r"\end{document}"
