"""What a referee asks of the generated papers: true examples, terms defined before use, and whole references."""

import re
from itertools import accumulate
from math import comb

import pytest

import pyzrl
from pyzrl.catalogue.design import stored_layouts
from pyzrl.designs.building import layout_for, table_of, word_of
from pyzrl.formats import stored_families
from pyzrl.formats.tex_names import tex_text
from pyzrl.model.family import Family
from pyzrl.model.kt import kt_family
from pyzrl.render.design_paper import design_paper
from pyzrl.render.family_latex import family_appendix
from pyzrl.render.family_notation import definitions, family_picture
from pyzrl.results.ranges import GENERAL_FORMULA, Range
from pyzrl.results.theorems import DesignPiece, FullTheorem, Piece


@pytest.fixture(scope="module")
def paper():
    """With an appendix, and with nothing replayed."""
    theorem = FullTheorem(
        statement="",
        ranges=(Range(5, 12, "3m + 5"), Range(12, 66, GENERAL_FORMULA, and_wider=True)),
        outside_facts=(),
        design=DesignPiece("design.jsonl", 12, ""),
        families=(Piece(kt_family(), "kt.family", "kt.jsonl", 12, 1, "", ()),),
        witnesses=(),
        timed_out=False,
    )
    return design_paper(theorem)


def cells_of(table, cell):
    """The cells of the edge at this cell of a whole grid."""
    name = table[cell[0]][cell[1]]
    if name in "*.":
        return {cell}
    return {(r, c) for r, row in enumerate(table) for c, entry in enumerate(row) if entry == name}


@pytest.mark.parametrize("n", [12, 16])
def test_the_worked_split_is_true_of_whole_grids(paper, n):
    stage, pattern = re.search(r"One view is ``stage (\d+), with the pattern\n(.*) in \$X\$", paper).groups()
    rows = re.findall(r"^(.+) & ([0-9 or]+) & \$(.+)\$ & \(G2\): both edges meet column (\d)", paper, re.MULTILINE)
    cases = {(name, int(k)): (moves, int(column)) for name, ks, moves, column in rows for k in ks.split(" or ")}
    assert f"leave {len(cases)} views" in paper
    word = list(word_of(layout_for(stored_layouts(), n), comb(n, 2), n))
    table, tops = list(table_of(word)), [0, *accumulate(block.height for block in word)]
    places = [
        (k, group)
        for k, block in enumerate(word)
        for group, found in enumerate(block.patterns)
        if (block.stage + 1, tex_text(found.name)) == (int(stage), pattern)
    ]
    assert places
    for k, group in places:
        before = word[k - 1].patterns[group].name
        moves, column = cases[before if before == "idle" else tex_text(before), word[k - 1].stage + 1]
        cells = [
            (tops[k - len(prime)] + int(r) - 1, 4 * group + int(c) - 1)
            for r, prime, c in re.findall(r"\((\d+)('?),(\d)\)", moves)
        ]
        pairs = list(zip(cells[::2], cells[1::2], strict=True))
        for sign, (p, q), after in zip(re.findall(r"\\(sim|to)", moves), pairs[:-1], pairs[1:], strict=True):
            if sign == "to":
                assert set(after) == {(p[0], q[1]), (q[0], p[1])}
            else:
                assert after[0] in cells_of(table, p) and after[1] in cells_of(table, q)
        assert all(4 * group + column - 1 in {c for _, c in cells_of(table, cell)} for cell in pairs[-1])


def test_the_paper_proves_the_published_conditions(paper):
    assert paper.index(r"\mathrm{RW3}^+") < paper.index(r"\label{conditions}")
    assert r"By Lemmas \ref{conditions} and~\ref{settled} the grid is admissible" in paper
    assert r"\begin{lemma}[\cite{LQ}]" not in paper


def test_stretch_and_height_have_one_meaning(paper):
    body, appendix = paper.replace("arraystretch", "").split(r"\appendix")
    assert not re.search(r"stretch|height|\brank", body, re.IGNORECASE)
    assert "height" not in appendix[: appendix.index(r"\paragraph{Types")] and not re.search(r"\brank", appendix)
    assert r"\emph{stretch}" in appendix and r"\emph{height}" in appendix


def test_every_source_is_in_the_bibliography(paper):
    text, bibliography = paper.split(r"\begin{thebibliography}")
    assert "arXiv" not in text
    assert set(re.findall(r"\\cite(?:\[.*?\])?\{(\w+)\}", text)) == set(re.findall(r"\\bibitem\{(\w+)\}", bibliography))


def test_kt_keeps_its_letter_and_explains_its_names():
    text = " ".join(family_picture(kt_family()))
    assert "K_t" in text and "G_t" not in text and r"$P_{i}$, $Q_{i}$, for $0\le i\le t$, are the \emph{links}" in text
    assert "$U_{i}$ is the one-edge at $(r_{i},5)$; $W$ is the one-edge at $(w,5)$" in text


def test_names_that_the_array_does_not_show_are_explained():
    text = " ".join(family_picture(Family([["P_0", "*", "*"], ["P_i", "*", "P_{i-1}"], [".", "*", "P_t"]])))
    assert "G_t" in text and "K_" not in text
    assert "$U_{i}$ is the one-edge at $(r_{i},2)$; $W$ is the one-edge at $(w,2)$" in text


def test_another_rule_set_is_named():
    assert "Here the rule set" not in " ".join(definitions("rw3plus"))
    assert f"Here the rule set is {tex_text('signed')}" in " ".join(definitions("signed"))


@pytest.mark.slow
def test_an_appendix_defines_its_terms_before_it_uses_them():
    proofs = list(pyzrl.derive_all(pyzrl.read_family(stored_families()["n3"]), resolutions=True))
    text = "\n".join(family_appendix(proofs, standalone=False))
    for term in ("admissible", "defect", "settled", "resolved", "companion", "limited", "member", "link", "ground"):
        assert text[: text.index(term)].endswith(r"\emph{"), term
    assert text.index(r"five rules \texttt{rw3plus}") < text.index(r"\subsection*{The theorem}")
