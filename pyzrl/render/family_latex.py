"""A family's theorem and its derivations as LaTeX, in the notation of Xi and Chang."""

import re
from collections.abc import Iterable, Iterator, Sequence

from pyzrl.formats.tex_names import tex_text
from pyzrl.model.kt import kt_family
from pyzrl.render.family_notation import DEFECT, definitions, family_label, family_picture
from pyzrl.render.family_proof import NO_ARGUMENT, ranges
from pyzrl.render.latex import GROUND_LETTERS, NEEDS, PREAMBLE, long_table
from pyzrl.results.family_derivation import Case, FamilyDerivation

__all__ = ["family_appendix", "family_proof_latex", "family_tables", "statement_latex"]

_PAPERS_ROWS = 447
_LETTERS = {kind: GROUND_LETTERS[kind] for kind in ("line", "identity", "hole", "complementary")}
_LETTERS["step"] = ("S", "the claim itself with other indices, true by the induction hypothesis")
_NOTATION = r"""Each row of a table proves that the defect of its \emph{target} is $0$, for all values of the indices
that meet the conditions beside the target. A target is a pair $[X,Y]$, or a two-edge, which stands for the pair of its
halves. The symbol $\rho_{r,s}^{cd}$ is the rectangle on rows $r,s$ and columns $c,d$. Each rectangle in turn replaces
the pair by its companion, the other diagonal, which changes only the sign of the defect. At any point, a
half of a resolved two-edge may be replaced by the other half. The last column has the pair at which this path ends,
and its \emph{ground}: the reason why its defect is $0$. A star marks a path that is a shortest one for all the values
that it covers.

Until a two-edge is resolved, its halves have names of their own. In a fixed row, $v_{r,c}$ is the cell in row $r$ and
column $c$. The halves of a two-edge $X_k$ with an index are $X'_k$ and $X''_k$. If they lie in different blocks, or
one is in a fixed row, then $X'_k$ is the one that the array writes as $X_i$ or $X_0$.

The grounds are: """
_NOT_LISTED = """The tables leave out {} targets that need no rectangle, because their edges share a row or a column, or
because a lemma covers them."""
_ONE_EDGES = """They also leave out the pairs of two one-edges. If such a pair is not in one row or column, its
companion contains a hole or a half of a two-edge, as there is no $C_4$. So the hole rule settles it, or one transfer
leads to a pair that is settled already."""
_IN_ORDER = """Two-edges that are resolved one after another. A row uses only the two-edges that are resolved above
it, in this table or an earlier one."""
_BY_INDUCTION = """Resolution of {}{}, by induction on {}. The proof for the index $i$ may use what is resolved above
it. By the induction hypothesis it may also use the two-edges of this table whose index is {} than $i$."""
_TWO_PROOFS = r"""A program has checked a proof of this theorem, and the command \texttt{pyzrl certify} writes that
proof to a file. The tables below give a second proof of admissibility, which can be followed by hand. They first
resolve the two-edges, and then settle the pairs of distinct edges."""
_FORMULA = re.compile(
    r"z_[A-Za-z0-9]+\(m,[0-9]+\)(?: >?= (?:\([^()]*\)/[0-9]+|[0-9]*m(?: [-+] [0-9]+|/[0-9]+)?))?|m x [0-9]+"
    r"|\b[mt] >?= [0-9]+(?: \(mod [0-9]+\))?|(?<=rank )[^,]+|\bC4\b|\b[mt]\b"
)


def _math(text: str) -> str:
    """A condition or a formula of ours."""
    text = re.sub(r"z_([A-Za-z0-9]+)", r"z_{\1}", text).replace(" x ", r"\times ").replace("C4", "C_4")
    text = re.sub(r" (even|odd)$", r"\\mbox{ \1}", re.sub(r"\(mod ([0-9]+)\)", r"\\ (\\mathrm{mod}\\ \1)", text))
    return "${}$".format(text.replace("<=", r"\le ").replace(">=", r"\ge ").replace("!=", r"\ne "))


def statement_latex(statement: str, rules: str) -> str:
    """What the checker concludes, with its formulas set as such."""
    pieces = (_FORMULA.sub(lambda found: _math(found[0]), piece) for piece in statement.split(f"under {rules}"))
    return f"under {tex_text(rules)}".join(pieces)


def _bracket(pair: Iterable[str]) -> str:
    return f"$[{','.join(map(family_label, pair))}]$"


def _row(proof: FamilyDerivation, case: Case) -> list[str]:
    target = f"${family_label(proof.target[0])}$" if proof.halves else _bracket(proof.target)
    rhos = [
        rf"$\rho_{{{','.join(map(family_label, rows))}}}^{{{(',' if columns[1] > 9 else '').join(map(str, columns))}}}$"
        for rows, columns, _ in case.path
    ]
    letter = rf"\mathsf{{H}}_{{{case.lemma[1:]}}}" if case.lemma else rf"\mathsf{{{_LETTERS[case.ground][0]}}}"
    end = _bracket(case.path[-1].pair if case.path else proof.halves or proof.target)
    path = (", ".join(rhos) + r" $\star$" * bool(case.minimal)) if rhos else "none"
    return [", ".join([target, *map(_math, ranges(case.when))]), path, rf"{end}\quad${letter}$"]


def _table(caption: str, proofs: Sequence[FamilyDerivation]) -> Iterator[str]:
    if rows := [_row(proof, case) for proof in proofs for case in proof.cases]:
        yield from long_table(caption, ("Target and case", "Successive rectangles", "Terminal and ground"), rows, 0.3)
    if missed := [_bracket(proof.halves or proof.target) for proof in proofs if not proof.cases]:
        yield f"{', '.join(missed)}: {NO_ARGUMENT}"


def _falls(proof: FamilyDerivation) -> str:
    return ", then on ".join(map(_math, proof.falls))


def _scope(domain: Sequence[str]) -> str:
    return f" for {', '.join(map(_math, ranges(domain)))}" if domain else ""


def _lemma(lemma: FamilyDerivation) -> Iterator[str]:
    name = rf"$\mathsf{{H}}_{{{lemma.name[1:]}}}$"
    yield rf"\par\medskip\noindent\textbf{{Lemma {name}.}}"
    yield f"The defect {_bracket(lemma.target)} is $0${_scope(lemma.domain)}."
    if lemma.falls:
        yield f"The proof is by induction on {_falls(lemma)}."
        yield r"A row with the ground $\mathsf{S}$ ends at a pair that comes earlier in this induction."
    yield from _table(f"The proof of Lemma {name}, case by case.", [lemma])


def _notation(proofs: Iterable[FamilyDerivation]) -> str:
    used = {case.ground for proof in proofs for part in (proof, *proof.inductions) for case in part.cases}
    legend = [rf"$\mathsf{{{letter}}}$, {text}" for kind, (letter, text) in _LETTERS.items() if kind in used]
    return _NOTATION + "; ".join(legend + [r"$\mathsf{H}_k$, the lemma of that name"] * ("lemma" in used)) + "."


def _document(body: Iterable[str], standalone: bool) -> Iterator[str]:
    yield PREAMBLE if standalone else NEEDS
    yield from body
    yield from [r"\end{document}"] * standalone


def _with_lemmas(proofs: Sequence[FamilyDerivation], told: set[str]) -> Iterator[str]:
    """Each lemma that these need and that has not been stated yet."""
    for lemma in (part for proof in proofs for part in (*proof.inductions, proof)):
        if lemma.name and lemma.name not in told:
            told.add(lemma.name)
            yield from _lemma(lemma)


def _shared(proof: FamilyDerivation) -> list[str]:
    """The domain that the resolutions of one induction have in common. The parity of i stands in their cases."""
    return [c for c in proof.domain if proof.falls and not c.endswith(("i even", "i odd"))]


def _resolutions(proofs: Sequence[FamilyDerivation], told: set[str]) -> Iterator[str]:
    """One table for each run of direct resolutions and for each induction, and lemmas where they are first needed."""
    runs: list[list[FamilyDerivation]] = []
    for proof in proofs:
        if not runs or proof.inductions or (proof.falls, _shared(proof)) != (runs[-1][0].falls, _shared(runs[-1][0])):
            runs.append([])
        runs[-1].append(proof)
    for run in runs:
        yield from _with_lemmas(run, told)
        caption = _IN_ORDER
        if falls := run[0].falls:
            names = ", ".join(dict.fromkeys(f"${family_label(proof.target[0])}$" for proof in run))
            known = "less" if falls == ("i",) else "greater"
            caption = _BY_INDUCTION.format(names, _scope(_shared(run[0])), _falls(run[0]), known)
        yield from _table(caption, run)


def family_proof_latex(proof: FamilyDerivation, standalone: bool) -> Iterator[str]:
    told, before = set[str](), proof.proofs
    body = [*family_picture(proof.verdict.family), DEFECT, "", _notation([*before, proof])]
    body += [
        f"Throughout, {_math(f't >= {proof.verdict.start}')}.",
        *_resolutions([*before, *[proof] * proof.is_resolution], told),
    ]
    if not proof.is_resolution:
        body += [
            "Every two-edge is resolved.",
            *[f"The claim is for {', '.join(map(_math, ranges(proof.domain)))}."] * bool(proof.domain),
            *_with_lemmas([proof], told),
            *_table("The derivation.", [proof] * (not proof.name)),
        ]
    return _document(body, standalone)


def family_tables(proofs: Sequence[FamilyDerivation]) -> Iterator[str]:
    """The resolution, the inductions and the pairs, and how many rows they take."""
    told: set[str] = set()
    resolutions = [proof for proof in proofs if proof.is_resolution]
    pairs = [proof for proof in proofs if not proof.is_resolution and not proof.one_edges]
    direct = [proof for proof in pairs if proof.cases and not any(case.path for case in proof.cases)]
    listed = [proof for proof in pairs if not proof.name and (not proof.cases or any(c.path for c in proof.cases))]
    yield from (r"\subsection*{How to read the tables}", _notation([*resolutions, *pairs]))
    yield from (r"\subsection*{Resolution of the two-edges}", *_resolutions(resolutions, told))
    yield r"\subsection*{Orthogonality of distinct edges}"
    yield "From here on every two-edge is resolved. Unless a condition says otherwise, an index $i$ or $j$ takes every"
    yield "value for which there is an edge of that name."
    if stated := list(_with_lemmas(pairs, told)):
        yield from ("We begin with lemmas on which other pairs rest.", *stated, r"\subsection*{All other pairs}")
    yield _NOT_LISTED.format(len(direct))
    if any(proof.one_edges for proof in proofs):
        yield _ONE_EDGES
    yield from _table(
        "Orthogonality of the pairs whose proofs have an index.", [proof for proof in listed if proof.domain]
    )
    yield from _table(
        "Orthogonality of the pairs of edges in the fixed rows.", [proof for proof in listed if not proof.domain]
    )
    lemmas = {
        lemma.name: lemma for proof in (*resolutions, *pairs) for lemma in (*proof.inductions, proof) if lemma.name
    }
    rows = sum(len(proof.cases) for proof in (*resolutions, *lemmas.values(), *listed))
    beside = f" Xi and Chang print {_PAPERS_ROWS}, beside their written lemmas." * (
        proofs[0].verdict.family == kt_family()
    )
    yield f"These tables have {rows} rows.{beside}"


def family_appendix(proofs: Sequence[FamilyDerivation], standalone: bool) -> Iterator[str]:
    """`proofs` are the resolutions and all the pairs."""
    verdict = proofs[0].verdict
    body = [r"\subsection*{Definitions}", *definitions(verdict.rules)]
    body += [r"\subsection*{The family}", *family_picture(verdict.family)]
    body += [r"\subsection*{The theorem}", statement_latex(verdict.conclusion, verdict.rules), "", _TWO_PROOFS]
    body += [f"Throughout, {_math(f't >= {verdict.start}')}."] * bool(verdict.start)
    body += family_tables(proofs)
    return _document(body, standalone)
