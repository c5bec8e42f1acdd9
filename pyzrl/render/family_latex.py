"""A family's theorem and its derivations as LaTeX, in the notation of Xi and Chang."""

import re
from collections.abc import Iterable, Iterator, Sequence

from pyzrl.formats import latex
from pyzrl.formats.tex_names import tex_label, tex_text
from pyzrl.model.family import Family
from pyzrl.model.kt import kt_family
from pyzrl.render.family_proof import NO_ARGUMENT, ranges
from pyzrl.render.latex import GROUND_LETTERS, NEEDS, PREAMBLE, long_table, tall_array
from pyzrl.results.family_derivation import Case, FamilyDerivation

__all__ = ["family_appendix", "family_picture", "family_proof_latex", "family_tables", "statement_latex"]

_PAPERS_ROWS = 447
_LETTERS = {kind: GROUND_LETTERS[kind] for kind in ("line", "identity", "hole", "complementary")}
_LETTERS["step"] = ("S", "the claim itself with other indices, true by the induction hypothesis")
_NOTATION = r"""The bracket $[X,Y]$ is the defect of a pair. The symbol $\rho_{r,s}^{cd}$ exchanges the diagonals of the
rectangle on rows $r,s$ and columns $c,d$, which changes only the sign of the defect. A path is read from its target to
a terminal pair whose defect is zero on the stated ground, and it serves for all values that meet the conditions beside
its target. Either half may stand for a resolved two-edge. Until then $v_{r,c}$ is a single cell, and $X'_k$ and
$X''_k$ are the halves of $X_k$; for a link, $X'_k$ is the one written $X_i$ or $X_0$. A resolution starts
from the two-edge's own halves. A star marks a
path that is shortest for all its values. The grounds are: """
_NOT_LISTED = """Not listed are {} targets that need no rectangle: they share a row or a column, or are cases of a
lemma."""
_ONE_EDGES = """Nor are pairs of one-edges. As there is no $C_4$, the companion of such a pair has a hole or a half of a
two-edge, so its defect is zero by the rest."""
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


def _label(label: str) -> str:
    if label == "hole":
        return r"\circ"
    if place := re.fullmatch(r"([av])_(w?)([0-9]*)_([0-9]+)", label):
        row = f"w_{{{place[3]}}}" if place[2] and place[3] else place[2] + place[3]
        return f"{place[1]}_{{{row},{place[4]}}}"
    if indexed := re.fullmatch(r"(.+)_\{?([ijt](?:[-+][0-9]+)?|[0-9]+)\}?('*)", label):
        base = indexed[1] if re.fullmatch("[A-Za-z][0-9]*", indexed[1]) else tex_text(indexed[1])
        return f"{base}{indexed[3]}_{{{indexed[2]}}}"
    return f"w_{{{label[1:]}}}" if re.fullmatch("w[0-9]+", label) else tex_label(label)


def _bracket(pair: Iterable[str]) -> str:
    return f"$[{','.join(map(_label, pair))}]$"


def _row(proof: FamilyDerivation, case: Case) -> list[str]:
    target = f"${_label(proof.target[0])}$" if proof.halves else _bracket(proof.target)
    rhos = [
        rf"$\rho_{{{','.join(map(_label, rows))}}}^{{{(',' if columns[1] > 9 else '').join(map(str, columns))}}}$"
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


def _lemma(lemma: FamilyDerivation) -> Iterator[str]:
    name = rf"$\mathsf{{H}}_{{{lemma.name[1:]}}}$"
    method = f"By induction on {_falls(lemma)}, which falls in each row that ends in $\\mathsf{{S}}$." * bool(
        lemma.falls
    )
    yield rf"\par\medskip\noindent\textbf{{Lemma {name}.}} {_bracket(lemma.target)} vanishes for"
    yield f"{', '.join(map(_math, ranges(lemma.domain)))}. {method}"
    yield from _table(f"The cases of {name}.", [lemma])


def family_picture(family: Family) -> Iterator[str]:
    """The written family, and how to read it."""
    yield r"A bullet is a one-edge $a_{r,c}$, a circle is a hole, and a name that stands twice is a two-edge; the one"
    yield r"written $j$ is $b_j$. The member $G_t$ has the rows with the index $i$ once for each $i=1,\dots,t$."
    yield from tall_array(latex.write_family(family), latex.family_rows(family))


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
        caption = "Each two-edge uses only those above it."
        if run[0].falls:
            scope = ", ".join(map(_math, ranges(_shared(run[0]))))
            caption = f"For {scope}, by induction on {_falls(run[0])}: these two-edges"
            caption += " also count as resolved wherever that is lower."
        yield from _table(caption, run)


def family_proof_latex(proof: FamilyDerivation, standalone: bool) -> Iterator[str]:
    told, before = set[str](), proof.proofs
    body = [*family_picture(proof.verdict.family), _notation([*before, proof])]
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
    yield from (r"\subsection*{Notation}", _notation([*resolutions, *pairs]))
    yield from (r"\subsection*{Resolution of the two-edges}", *_resolutions(resolutions, told))
    yield r"\subsection*{Inductions}"
    yield "From here on every two-edge is resolved. An index $i$ or $j$ runs over all the edges of that name."
    yield from _with_lemmas(pairs, told)
    yield r"\subsection*{All other pairs}"
    yield _NOT_LISTED.format(len(direct))
    if any(proof.one_edges for proof in proofs):
        yield _ONE_EDGES
    yield from _table("Pairs with an index.", [proof for proof in listed if proof.domain])
    yield from _table("Pairs of the fixed rows.", [proof for proof in listed if not proof.domain])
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
    body = [r"\subsection*{The theorem}", statement_latex(verdict.conclusion, verdict.rules)]
    body.append(
        r"This was proved by machine, and \texttt{pyzrl certify} writes the certificate. The tables below are a"
    )
    body.append("second proof, for the reader.")
    body += [r"\subsection*{The family}", *family_picture(verdict.family), *family_tables(proofs)]
    return _document(body, standalone)
