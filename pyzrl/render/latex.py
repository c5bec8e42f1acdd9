"""Derivations as longtables, in the bracket and rho notation of Xi and Chang."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from pyzrl.formats import latex
from pyzrl.formats.tex_names import tex_label, tex_text
from pyzrl.model.criteria import COMPLETE
from pyzrl.model.grid import Grid, board_of
from pyzrl.render.aliases import as_asked
from pyzrl.render.longtables import IF_TWO_COLUMNS, longtable, natural, paragraphs
from pyzrl.render.minimality import completeness, standing
from pyzrl.render.passages import TEX, Passage
from pyzrl.render.proof import first_pair, in_the_way, length, rectangles
from pyzrl.render.ties import Script, tie_ending, tie_notation
from pyzrl.render.why_not import falsity, identity, why_not_passages
from pyzrl.render.words import plural
from pyzrl.results.derivation import Derivation, Ground, Inference, Outline, Rectangle
from pyzrl.results.why_not import MOST_SQUARES_SHOWN, SecondSum, WhyNot

__all__ = [
    "GROUND_LETTERS",
    "NEEDS",
    "PREAMBLE",
    "appendix_latex",
    "grid_picture",
    "long_table",
    "proof_latex",
    "tall_array",
]

GROUND_LETTERS = {
    "line": ("L", "two cells in one row or column"),
    "identity": ("I", "a resolved two-edge with itself"),
    "hole": ("O", "a diagonal with a hole"),
    "complementary": ("K", "both diagonals are two-edges"),
    "odd": ("W", "the last $k$ rectangles are a closed walk of odd length"),
    "opposed": ("V", "the last $k$ rectangles, an odd number, join two two-edges"),
    "earlier": ("A", "a pair on the path of a lemma above"),
    "rule": ("R", "a rule of this rule set, taken on trust; the pairs that it uses are derived below it"),
}
PREAMBLE = r"""\documentclass[11pt,a4paper]{article}
\usepackage[margin=25mm]{geometry}
\usepackage{longtable}
\begin{document}"""
NEEDS = r"% Written by pyzrl. Needs \usepackage{longtable}."
_NOTATION = r"""The bracket $[X,Y]$ is the defect of a pair. The symbol $\rho_{r,s}^{cd}$ exchanges the diagonals
of the rectangle on rows $r,s$ and columns $c,d$, which changes only the sign of the defect. A path is
read from its target to a terminal pair whose defect is zero on the stated ground. Either half may stand
for a resolved two-edge, and $v_{r,c}$ is a single cell."""
_PAGE_ROWS, _PAGE_COLUMNS = 30, 12
_LINE_OF_RHOS = 120  # a longtable breaks pages only between rows


def _bracket(pair: Iterable[str]) -> str:
    return f"$[{','.join(map(tex_label, pair))}]$"


def _rho(step: Rectangle | Outline) -> str:
    columns = ("," if max(step.columns) > 9 else "").join(map(str, step.columns))
    return rf"$\rho_{{{step.rows[0]},{step.rows[1]}}}^{{{columns}}}$"


def _rows(proof: Derivation) -> Iterator[list[str]]:
    target, path = _bracket(proof.target), proof.path
    if proof.is_resolution and proof.measure == "rectangles":  # its own rectangle counts, so it is listed
        target, path = f"${tex_label(proof.target[0])}$: {_bracket(first_pair(proof))}", tuple(rectangles(proof))
    elif proof.is_resolution:
        target = f"${tex_label(proof.target[0])}$" + (f": {_bracket(proof.rectangle.pair)}" if proof.rectangle else "")
    if proof.ground is None:
        reason = proof.reason
        blocked = ", ".join(f"${tex_label(label)}$" for label in in_the_way(proof))
        yield [
            target,
            f"reaches {plural(len(reason.reaches) if reason else 0, 'pair')}, none settled",
            blocked or "none",
        ]
        return
    steps = proof.ground.inferences
    yield from _path_rows(target, path, proof.ground, steps[-1] if steps else None)
    for step in reversed(steps[:-1]):
        ground = step.ground or Ground("rule", step.pair, step.cells, "")
        yield from _path_rows(rf"\quad {_bracket(step.pair)}", step.path, ground, None if step.ground else step)


def _path_rows(target: str, path: Sequence[Rectangle], ground: Ground, rule: Inference | None) -> Iterator[list[str]]:
    """`rule` is the step of a user's own at which the path ends."""
    walk = f"_{{{ground.walk}}}" if ground.walk else ""
    pair = _bracket(ground.pair) if ground.pair else ""
    end = rf"{pair}\quad$\mathsf{{{GROUND_LETTERS[ground.kind][0]}}}{walk}$"
    items = list(map(_rho, path))
    if rule:
        first, *rest = [*map(_rho, rule.rectangles), *map(_bracket, rule.uses)] or [""]
        names = " with ".join(map(tex_text, (rule.rule, *rule.helping_rules)))
        items += [f"{'then ' * bool(path)}by {names}{first and ' using '}{first}", *rest]
    for start in range(0, len(items) or 1, _LINE_OF_RHOS):
        rhos = ", ".join(items[start : start + _LINE_OF_RHOS]) or "none"
        yield ["" if start else target, rhos, end if start + _LINE_OF_RHOS >= len(items) else ""]


def _whole_rows(proof: Derivation) -> Iterator[list[str]]:
    """A whole proof among others: its claim and its count, its lemmas off a line, and its own path."""
    bound = "" if proof.optimal else f"; the minimum is at least {proof.lower_bound}"
    yield [rf"\textbf{{Claim}} {_bracket(proof.target)}", plural(proof.cost or 0, "rectangle") + bound, ""]
    for part in (*(lemma for lemma in proof.proofs if lemma.cost or any(rectangles(lemma))), proof):
        yield from ([rf"\quad {target}", *rest] for target, *rest in _rows(part))


def _table(
    caption: str, proofs: Sequence[Derivation], rows: Callable[[Derivation], Iterator[list[str]]] = _rows
) -> Iterator[str]:
    if not proofs:
        return
    first = "Target"
    if all(proof.is_resolution for proof in proofs):
        first = "Two-edge: halves" if proofs[0].measure == "rectangles" else "Two-edge: companion"
    titles = (
        ("Successive rectangles", "Terminal and ground") if proofs[0].certified else ("Reason", "Unresolved in the way")
    )
    yield from long_table(caption, (first, *titles), (row for proof in proofs for row in rows(proof)))


def long_table(caption: str, titles: Sequence[str], rows: Iterable[list[str]], first: float = 0.23) -> Iterator[str]:
    """Targets, paths and ends. `first` is the targets' share of the width."""
    columns = [paragraphs(first, first + 0.04), paragraphs(0.75 - first, 0.65 - first), paragraphs(0.22, 0.27)]
    lines = (rf"\raggedright {target} & \raggedright {path} & {end} \tabularnewline" for target, path, end in rows)
    yield r"\begingroup\footnotesize\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}"
    yield from longtable(columns, " & ".join(titles) + r" \tabularnewline", lines, caption=caption)
    yield r"\endgroup"


def tall_array(array: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """The array if it fits a page; else its rows, each after its name, in tables that may break."""
    width = len(rows[0]) - 1
    if len(rows) <= _PAGE_ROWS and width <= _PAGE_COLUMNS:
        yield from (r"\[", rf"{IF_TWO_COLUMNS} \arraycolsep=2pt\fi", array.rstrip(), r"\]")
        return
    for start in range(1, width + 1, _PAGE_COLUMNS):
        columns = range(start, min(start + _PAGE_COLUMNS, width + 1))
        head = "".join(f" & {c}" for c in columns) + r" \\"
        lines = (" & ".join(f"${row[c]}$" for c in (0, *columns)) + r" \\" for row in rows)
        yield from longtable([natural("r|"), *[natural("c")] * len(columns)], head, lines, closed=False)
        yield r"\addtocounter{table}{-1}"


def grid_picture(grid: Grid) -> Iterator[str]:
    return tall_array(latex.write(grid), [[str(r), *row] for r, row in enumerate(latex.entries(grid), 1)])


def _document(grid: Grid, proofs: Sequence[Derivation], body: Iterable[str], standalone: bool) -> Iterator[str]:
    yield PREAMBLE if standalone else NEEDS
    yield rf"\noindent The grid has {plural(grid.one_edges, 'one-edge')} ($\bullet$, called $a_{{r,c}}$),"
    yield rf"{plural(grid.two_edges, 'two-edge')} (the one written $j$ is $b_j$)"
    yield rf"and {plural(grid.holes, 'hole')} ($\circ$)."
    yield from grid_picture(grid)
    if not proofs or not all(proof.steps for proof in proofs):
        yield _NOTATION
    kinds = {proof.ground.kind for whole in proofs for proof in (*whole.proofs, whole) if proof.ground}
    legend = [rf"$\mathsf{{{letter}}}$, {text}" for kind, (letter, text) in GROUND_LETTERS.items() if kind in kinds]
    if legend:
        yield f"The grounds are: {'; '.join(legend)}."
    if any(proof.steps for proof in proofs):
        yield f"The rule set is {tex_text(proofs[0].rules)}. For a proof by ties no minimum is claimed."
        yield from [f"For the paths, the measure minimised is {proofs[0].measure}."] * bool(legend)
        yield tie_notation(TEX)
    elif proofs:
        yield f"The rule set is {tex_text(proofs[0].rules)}, and the measure minimised is {proofs[0].measure}."
    sentences = (sentence for proof in proofs for sentence in re.split(r"(?<=\.) ", proof.caveat.strip()))
    for caveat in filter(None, dict.fromkeys(sentences)):
        yield " ".join(
            word if word.rstrip(".,:").isalpha() and word.isascii() else tex_text(word) for word in caveat.split()
        )
    yield ""
    yield from body
    if standalone:
        yield r"\end{document}"


def _argument(proof: Derivation) -> Iterator[str]:
    if proof.lemmas:
        lemmas = ", ".join(f"${tex_label(label)}$" for label in proof.lemmas)
        yield f"The derivation uses that these two-edges are resolved: {lemmas}."
    if proof.optimal is not None:
        yield from (standing(proof), "")
    yield from _table("The lemmas. Each uses only those above it.", proof.proofs)
    if proof.steps:
        yield from TEX.lines([Passage(f"{TEX.strong('Claim.')} {_statement(proof)} The proof has {length(proof)}.")])
        yield from (line for step in Script(TEX).new_steps(proof.steps) for line in TEX.lines(step))
        yield from TEX.lines([Passage(tie_ending(proof, TEX))])
        return
    yield from _table("The derivation." if proof.certified else "Not certified.", [proof])
    if proof.why_not:
        yield from TEX.lines(why_not_passages(proof.why_not, TEX, full=True))


def _statement(proof: Derivation) -> str:
    first, second = map(TEX.label, proof.target)
    return f"The two-edge {first} is resolved." if proof.is_resolution else f"{first} and {second} are orthogonal."


def _by_ties(proofs: Sequence[Derivation]) -> Iterator[str]:
    """Each step once, before the first claim that needs it."""
    script = Script(TEX)
    for proof in proofs:
        yield from (line for step in script.new_steps(proof.steps) for line in TEX.lines(step))
        yield from TEX.lines([Passage(f"{_statement(proof)} This follows from {script.references(proof.steps)}.")])


def _why_nots(proofs: Sequence[Derivation]) -> Iterator[str]:
    """The claims with the same answer stand together, so that each second sum is written once."""
    groups: dict[tuple[str, SecondSum | None], list[WhyNot]] = {}
    for answer in filter(None, (proof.why_not for proof in proofs)):
        groups.setdefault((answer.text, answer.second_sum), []).append(answer)
    for (text, found), answers in groups.items():
        names = [TEX.label(x.target[0]) if x.is_resolution else _bracket(x.target) for x in answers]
        passages = [Passage(f"For {'each of ' * (len(names) > 1)}{', '.join(names)}: {TEX.literal(text)}")]
        if found and len(found.squares) <= MOST_SQUARES_SHOWN:
            passages += identity(found, TEX)
            passages += (Passage(f"{name}: {falsity(x, TEX)}") for name, x in zip(names, answers, strict=True))
        yield from TEX.lines(passages)


def proof_latex(proof: Derivation, *, standalone: bool = False) -> Iterator[str]:
    """One derivation, or each alternative, after the proofs of its lemmas if it has them."""
    proofs = [as_asked(each) for each in proof.alternatives or [proof]]
    body = [f"Here ${tex_label(alias)}={tex_label(label)}$." for label, alias in proof.aliases]
    if proof.alternatives:
        body.append(completeness(proof))
    for number, each in enumerate(proofs, 1):
        if proof.alternatives:
            body.append(rf"\subsection*{{Derivation {number} of {len(proofs)}}}")
        body += _argument(each)
    return _document(proof.grid, [part for each in proofs for part in (*each.proofs, each)], body, standalone)


def _outcome(proofs: Sequence[Derivation]) -> str:
    rules, failed = tex_text(proofs[0].rules), sum(not proof.certified for proof in proofs)
    if failed:
        return f"Under {rules}, {failed} of the {len(proofs)} claims are not certified. They are listed last."
    return f"Under {rules} every two-edge is resolved, and every two distinct edges are orthogonal, as follows."


def appendix_latex(grid: Grid, derivations: Iterable[Derivation], *, standalone: bool = False) -> Iterator[str]:
    """The resolutions, then the pairs by kind. Pairs on a line are counted and not listed, as in the paper."""
    proofs = list(derivations)
    body = [_outcome(proofs), ""] if proofs else []
    if grid.two_edges:
        body.append(r"\subsection*{Resolution of the two-edges}")
    resolved = [proof for proof in proofs if proof.is_resolution and proof.certified and not proof.steps]
    if resolved and resolved[0].together is not None:
        body.append(f"These two-edges are resolved together. {standing(resolved[0])}\n")
    body += _table(f"{len(resolved)} of {grid.two_edges} two-edges. Each uses only those above it.", resolved)
    for halves, title in ((2, "Pairs of two-edges"), (1, "Mixed pairs"), (0, "Pairs of one-edges")):
        pairs = [
            p for p in proofs if not p.is_resolution and sum(x in board_of(grid).halves for x in p.target) == halves
        ]
        certified = [proof for proof in pairs if proof.certified]
        derived = [proof for proof in certified if proof.path or (proof.ground and proof.ground.kind != "line")]
        listed = [proof for proof in derived if not proof.steps]
        if pairs:
            body.append(rf"\subsection*{{{title}}}")
            body.append(f"Pairs: {len(pairs)}. On a common row or column: {len(certified) - len(derived)}.")
            body.append(f"Derived below: {len(derived)}. Not certified: {len(pairs) - len(certified)}.")
            whole = [proof for proof in listed if proof.measure == "rectangles"]
            if whole:
                body.append("Each proof stands alone, and its count includes the lemmas listed with it.")
                body.append("A two-edge that lies in one row or column needs no lemma.")
                body.append("clingo found that no proof has fewer rectangles; the checker does not repeat that search.")
                if all(proof.replayed for proof in whole):
                    body.append("The checker has replayed the steps.")
                body.append("")
            body += _table(f"{title} that share no row or column.", listed, _whole_rows if whole else _rows)
    if tied := [proof for proof in proofs if proof.steps]:
        body += [r"\subsection*{What follows from ties}", *_by_ties(tied)]
    if failed := [proof for proof in proofs if not proof.certified]:
        is_open = failed[0].rules == COMPLETE.name and all(proof.provable is None for proof in failed)
        verdict = "It is undecided whether the grid is" if is_open else "The grid is not"
        body += [r"\subsection*{What is not certified}", f"{verdict} admissible under these rules."]
        body += _table("Unresolved two-edges and open pairs.", failed)
        body += _why_nots(failed)
    return _document(grid, proofs, body, standalone)
