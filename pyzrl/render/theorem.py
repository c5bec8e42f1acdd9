"""A theorem as text, and as a LaTeX document."""

from collections.abc import Iterator, Mapping, Sequence
from math import comb

from pyzrl.formats.tex_names import tex_text
from pyzrl.model.bounds import cell_bound, classical_z
from pyzrl.model.family import Family
from pyzrl.model.grid import Grid
from pyzrl.render.family_latex import family_picture, family_tables, statement_latex
from pyzrl.render.latex import PREAMBLE, grid_picture
from pyzrl.render.words import aligned
from pyzrl.results.family_derivation import FamilyDerivation
from pyzrl.results.theorems import FullTheorem, Theorem

__all__ = ["theorem_latex", "theorem_text"]

_DEFINITIONS = r"""Each cell of an $m\times n$ grid is a one-edge, a half of a two-edge, or a hole, and the total
counts the edges. A grid is limited if its one-edges hold no $C_4$ and number $z(m,n)$; its total is then at most the
cell bound $\lfloor(mn+z(m,n))/2\rfloor$. The number $z_{RL}(m,n)$ is the largest total of a limited grid that the
recursive-line rules of L\"ofberg and Qi (\emph{Second Order Zarankiewicz Number}, arXiv:2608.30555) accept, and
$z_2(m,n)$ that of a limited grid whose form is no sum of fewer squares. So $z_{RL}\le z_2\le$ the cell bound.
A row with $k$ one-edges holds ${k\choose 2}\ge k-1$ pairs of columns, and without a $C_4$ no pair is in two rows. So
$z(m,n)\le m+{n\choose 2}$, and for $m\ge{n\choose 2}$ the grids below have that many one-edges, which is
\v{C}ul\'ik's formula. It remains to give an admissible limited grid for each $m$."""
_METHOD = r"""The constructions were found by simulated annealing, and nothing rests on that search. A family is
proved for all $t$ as follows. Give a cell in the $i$th block the position $i$, and a fixed cell the position $0$. A
pair of cells at positions $i\le j$ has the gaps $(i,\,j-i,\,t+1-j)$. Its type is the place of each cell in the
written family, with the gaps known exactly below some depth, and beyond it only modulo some period. The certificate
gives each of the finitely many types one rule, and a rank that is linear in the gaps, such that the rule applies to
every pair of the type and all its premises have lower ranks. A member has finitely many pairs, so each is settled. A
rule moves a cell by at most one block or between a port and an end of the chain, so finitely many pairs show that it
always applies. The smallest members, and the single grids, have a list of steps each. The page
\texttt{docs/reference/certificates.md} of pyzrl has the full argument."""


def theorem_text(theorem: Theorem | FullTheorem) -> str:
    design = theorem.design
    rows = [[design.certificate, f"n >= {design.columns}, m >= C(n,2)", ""]] if design else []
    rows += [[piece.file, f"m = {piece.rows}, {piece.rows + piece.step}, ...", ""] for piece in theorem.families]
    rows += [[piece.file, f"m = {piece.rows}", "from the table" * piece.stored] for piece in theorem.witnesses]
    facts = [fact for fact in theorem.outside_facts if "Tan" not in fact and not fact.startswith("z(")]
    facts += ["z(m,n) for smaller m, from J. Tan, arXiv:2203.02283"] * any("Tan" in x for x in theorem.outside_facts)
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
        yield r"The lower bound is proved here. The upper bound $z_2(m,3)\le 2m$ is cited from L\"ofberg and Qi."
    if start < pairs:
        yield f"For ${start}\\le m\\le {pairs - 1}$ both numbers equal the cell bound too,"
        yield r"with $z(m,n)$ from J.~Tan (arXiv:2203.02283):"
        yield rf"\begin{{longtable}}{{ccc}} $m$ & $z(m,{n})$ & $z_{{RL}}(m,{n})$ \\ \hline\endhead"
        yield from (rf"{m} & {classical_z(m, n)} & {cell_bound(m, n)} \\" for m in range(start, pairs))
        yield r"\end{longtable}\addtocounter{table}{-1}"


def theorem_latex(theorem: Theorem, derivations: Mapping[str, Sequence[FamilyDerivation]]) -> Iterator[str]:
    """`derivations` has the long tables of each family's file, if they are wanted."""
    pieces = theorem.families + theorem.witnesses
    yield from (PREAMBLE, rf"\section*{{Recursive-line Zarankiewicz numbers with {theorem.columns} columns}}")
    yield from (*_statement(theorem), r"\section{Definitions and the upper bound}", _DEFINITIONS)
    yield r"\section{The constructions}"
    for piece in pieces:
        kind = "The family from" if piece.step else "A grid with"
        yield rf"\subsection*{{{kind} {piece.rows} rows: {tex_text(piece.file)}}}"
        if isinstance(piece.construction, Family):
            yield statement_latex(piece.statement, "rw3plus")
            yield from family_picture(piece.construction)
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
