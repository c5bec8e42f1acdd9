"""A family's derivations as text."""

import re
from collections.abc import Iterator, Sequence

from pyzrl.formats.families import row_names
from pyzrl.model.family import Family, structure_of
from pyzrl.render.words import aligned, family_name, plural
from pyzrl.results.family_derivation import Case, FamilyDerivation

__all__ = ["GROUNDS", "NO_ARGUMENT", "family_lines", "family_proof_text", "ranges"]

GROUNDS = {
    "line": "they share a row or a column",
    "identity": "both are one resolved two-edge",
    "hole": "a corner is a hole",
    "complementary": "both diagonals are two-edges",
    "step": "the claim itself, by the induction hypothesis",
}
NO_ARGUMENT = "The family's certificate proves this, but no short symbolic argument was found."
_MINIMAL = {True: ", the minimum throughout", False: "; some of these values have a shorter path", None: ""}


def _what_falls(proof: FamilyDerivation) -> str:
    return ", then ".join(proof.falls)


def ranges(conditions: Sequence[str]) -> list[str]:
    """
    >>> ranges(["i >= 1", "i <= t", "t even"])
    ['1 <= i <= t', 't even']
    """
    return (
        re.sub(r"\b([ijt]) >= ([^;]+);\1 <= ", r"\2 <= \1 <= ", ";".join(conditions)).split(";") if conditions else []
    )


def _bracket(pair: Sequence[str]) -> str:
    return f"[{', '.join(pair)}]"


def _range(proof: FamilyDerivation) -> str:
    least = next((c for c in proof.domain if c.startswith("t >= ")), f"t >= {proof.verdict.start}")
    return ", ".join([least, *ranges([c for c in proof.domain if c != least])])


def _claim(proof: FamilyDerivation) -> str:
    if proof.halves:
        return "the halves {} and {} of {} are identified".format(*proof.halves, proof.target[0])
    unless = " (or identified, if they are the halves of one two-edge)" if _may_meet(proof) else ""
    return "{} and {} are orthogonal".format(*proof.target) + unless


def _may_meet(proof: FamilyDerivation) -> bool:
    """Whether the target is X_i' with X_j'', which for i = j are the halves of one two-edge."""
    names = {label.rpartition("_")[0] for label in proof.target}
    return len(names) == 1 and {len(label) - len(label.rstrip("'")) for label in proof.target} == {1, 2}


def _ground(case: Case) -> str:
    return f"by {case.lemma}" if case.lemma else GROUNDS[case.ground]


def _case_lines(proof: FamilyDerivation, case: Case) -> list[str]:
    role = "Case" if proof.halves or not proof.falls else "Step" if case.ground == "step" else "Base case"
    scope = f"{role} {', '.join(ranges(case.when))}" if case.when else "Always"
    rows = [[f"   {_bracket(proof.halves or proof.target)}", ""]]
    for k, step in enumerate(case.path):
        where = "rows {}, {}; columns {}, {}".format(*step.rows, *step.columns)
        rows.append([f"= {' ' if k % 2 else '-'}{_bracket(step.pair)}", where])
    rows.append(["=  0", _ground(case)])
    return ["", f"{scope} ({plural(len(case.path), 'transfer')}{_MINIMAL[case.minimal]}):", *aligned(rows, "  ")]


def _argument(proof: FamilyDerivation) -> list[str]:
    if not proof.cases:
        return [f"{NO_ARGUMENT} With --t N, pyzrl derives it for the member t = N."]
    method = f"by induction on {_what_falls(proof)}, which falls in each step" if proof.falls else "by cases"
    if proof.falls and proof.halves:
        method = f"by induction on {_what_falls(proof)}, so the two-edges with a lower value are taken as resolved"
    return [f"Proof, {method}.", *(line for case in proof.cases for line in _case_lines(proof, case))]


def _picture(family: Family) -> list[str]:
    block = structure_of(family).block
    names = [f"{name}_i" if r in block else name for r, name in enumerate(row_names(family))]
    table = [["", *map(str, range(1, family.columns + 1))]]
    return aligned(table + [[name, *row] for name, row in zip(names, family.entries, strict=True)], "  ")


def family_proof_text(proof: FamilyDerivation) -> str:
    """The claim and its cases, after the inductions that it needs and the resolutions that come before it."""
    verdict = proof.verdict
    lines = [f"Family: {family_name(verdict.family)}. Rules: {verdict.rules}. [X, Y] is the defect of a pair."]
    told: set[str] = set()
    for part in (*proof.proofs, proof):
        for lemma in (lemma for lemma in part.inductions if lemma.name not in told):
            told.add(lemma.name)
            lines += ["", f"Lemma {lemma.name}: {_claim(lemma)}, for {_range(lemma)}.", *_argument(lemma)]
        partly = part.halves and any(case.when for case in part.cases) and not part.falls
        scope = "in these cases of" if partly else "for"
        lines += ["", f"Claim: {_claim(part)}, {scope} {_range(part)}.", *_argument(part)]
    if not proof.halves and not proof.proofs:
        lines += ["", "Every two-edge is resolved, by the family's checked proof; --full shows how."]
    return "\n".join([*lines, "", *_picture(verdict.family)])


def family_lines(proof: FamilyDerivation) -> Iterator[str]:
    """One line for each case; `r,s;c,d` is the rectangle on rows r, s and columns c, d."""
    name = f"resolve {proof.target[0]}" if proof.halves else f"{proof.name} {_bracket(proof.target)}".strip()
    name += f" (induction on {_what_falls(proof)})" if proof.falls else ""
    name += f" within {_range(proof)}," if proof.falls or proof.name else ""
    for case in proof.cases:
        path = "".join("{},{};{},{} -> ".format(*step.rows, *step.columns) for step in case.path)
        end = f"{_bracket(case.path[-1].pair)}: " if case.path else ""
        scope = f" for {', '.join(ranges(case.when))}" if case.when else ""
        minimal = "; minimal" if case.minimal and case.path else ""
        yield f"{(name + scope).removesuffix(',')}: {path}{end}{_ground(case)}{minimal}"
    if not proof.cases:
        yield f"{name}: {NO_ARGUMENT}"
