"""A derivation as text that reads as a proof."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from textwrap import fill

from pyzrl.model.board import Cell
from pyzrl.render.aliases import as_asked
from pyzrl.render.minimality import completeness, standing
from pyzrl.render.rule_steps import bracket, by_rule, inference_lines, own_rules, reached, where
from pyzrl.render.words import aligned, cells, grid_name, listed, plural
from pyzrl.results.derivation import Derivation, Inference, Outline, Rectangle

__all__ = [
    "all_lines",
    "claim",
    "first_pair",
    "in_the_way",
    "inference_lines",
    "length",
    "numbering",
    "one_line",
    "proof_text",
    "rectangles",
    "where",
]

_WHOLE_PICTURE = 20  # a taller or wider grid is drawn with only the lines that matter
_REACHED = 24


def rectangles(proof: Derivation) -> Iterator[Rectangle]:
    """The path, after the two-edge's own rectangle if the proof has one."""
    return filter(None, (proof.rectangle, *proof.path))


def numbering(proof: Derivation) -> list[list[str]]:
    """The names of the rectangles, for each lemma and then the claim. A whole proof counts them straight through."""
    parts = (*proof.proofs, proof)
    if proof.measure != "rectangles" or proof.steps:
        return [
            (["its own rectangle"] if part.rectangle else []) + [f"rectangle {k + 1}" for k in range(len(part.path))]
            for part in parts
        ]
    numbers: dict[str, int] = {}

    def name(place: str) -> str:
        if place in numbers:
            return f"rectangle {numbers[place]} again"
        numbers[place] = len(numbers) + 1
        return f"rectangle {numbers[place]}"

    return [[name(where(rectangle)) for rectangle in rectangles(part)] for part in parts]


def first_pair(proof: Derivation) -> Sequence[str]:
    """The pair that those rectangles start from."""
    return [f"v_{r}_{c}" for r, c in proof.cells] if proof.is_resolution else proof.target


def _wrapped(text: str) -> str:
    return fill(text, 100, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def claim(proof: Derivation) -> str:
    """What the derivation is about, as a statement."""
    if proof.is_resolution:
        return f"the halves {cells(proof.cells).replace(' ', ' and ')} of {proof.target[0]} are identified"
    return "{} and {} are orthogonal".format(*proof.target)


def length(proof: Derivation) -> str:
    """The cost of a certified derivation, with its unit."""
    if proof.steps:
        from pyzrl.render.ties import tie_counts

        return tie_counts(proof.steps)
    if proof.measure == "size":
        return f"size {proof.cost}"
    if proof.measure == "rectangles":
        return plural(proof.cost or 0, "rectangle")
    return plural(proof.cost or 0, "transfer") + (" from the companion" if proof.rectangle else "")


def _chain(proof: Derivation, names: Sequence[str]) -> list[str]:
    """The equations from the target to 0."""
    if proof.ground is None:
        return []
    rows = [[f"   {bracket(first_pair(proof))}", ""]]
    for k, (rectangle, name) in enumerate(zip(rectangles(proof), names, strict=True)):
        rows.append([f"= {' ' if k % 2 else '-'}{reached(rectangle)}", f"{name}: {where(rectangle)}"])
    rows.append(["=  0", f"ground: {proof.ground.text}"])
    lines = aligned(rows, "  ") + inference_lines(proof.ground.inferences)
    if proof.lemmas:
        lines += ["", _wrapped(f"Lemmas (these two-edges are resolved): {', '.join(proof.lemmas)}.")]
    return lines


def _picture(proof: Derivation) -> list[str]:
    grid = proof.grid
    marks: dict[Cell, str] = {}
    for rectangle in rectangles(proof):
        marks |= dict.fromkeys(rectangle.diagonal + rectangle.companion, "()")
    for step in proof.ground.inferences[-1:] if proof.ground else ():
        marks |= {cell: "()" for outline in step.rectangles for cell in product(*outline)}
    marks |= dict.fromkeys(proof.ground.cells if proof.ground else (), "<>") | dict.fromkeys(proof.cells, "[]")
    rows, columns = (
        range(1, size + 1) if size <= _WHOLE_PICTURE else sorted({cell[axis] for cell in marks})
        for axis, size in enumerate((grid.rows, grid.columns))
    )
    if max(len(rows), len(columns)) > 2 * _WHOLE_PICTURE:
        return []
    written = grid.written()
    table = [["", *(f" {c}" for c in columns)]]
    table += [
        [str(r).rjust(len(str(rows[-1]))), *(written[r - 1][c - 1].join(marks.get((r, c), "  ")) for c in columns)]
        for r in rows
    ]
    legend = "[ ] the claim" + ("   ( ) a corner   < > the ground" if proof.certified and not proof.steps else "")
    return ["", *aligned(table, "  "), f"  {legend}"]


def _refusal(proof: Derivation, full: bool) -> list[str]:
    is_false = proof.provable is False
    lines = [f"Not certified: that {claim(proof)}.{'' if is_false else ' This does not show it to be false.'}"]
    if proof.reason:
        pairs = list(map(bracket, proof.reason.reaches))
        shown = listed(pairs, len(pairs) if full else _REACHED).replace(", ", ",").replace("],", "], ")
        lines += ["", _wrapped(f"Its transfers reach {plural(len(pairs), 'pair')}: {shown}."), proof.reason.text]
        blocked = listed(in_the_way(proof), _REACHED)
        lines.append(_wrapped(f"Unresolved two-edges in the way: {blocked or 'none'}."))
    if proof.why_not:
        from pyzrl.render.passages import TEXT
        from pyzrl.render.why_not import why_not_passages

        lines += ["", *TEXT.lines(why_not_passages(proof.why_not, TEXT, full))]
    return lines


def _by_ties(proof: Derivation) -> list[str]:
    from pyzrl.render.passages import TEXT, Passage
    from pyzrl.render.ties import Script, tie_ending, tie_notation

    lines = list(TEXT.lines([Passage(f"Proof ({length(proof)}; no minimum is claimed). {tie_notation(TEXT)}")]))
    if proof.lemmas:
        lines += ["", _wrapped(f"Lemmas (the rule set signed resolves these two-edges): {', '.join(proof.lemmas)}.")]
    for passages in Script(TEXT).new_steps(proof.steps):
        lines += ["", *TEXT.lines(passages)]
    return [*lines, "", *TEXT.lines([Passage(tie_ending(proof, TEXT))])]


def _argument(proof: Derivation) -> list[str]:
    """The lemmas that have proofs, and then the claim."""
    lines = []
    *lemma_names, names = numbering(proof)
    for lemma, own in zip(proof.proofs, lemma_names, strict=True):
        lines += [f"Lemma {lemma.target[0]} ({length(lemma)}): {claim(lemma)}.", *filter(None, _chain(lemma, own)), ""]
    if proof.steps:
        return lines + _by_ties(proof)
    whole = proof.measure == "rectangles"
    least = "the minimum"
    if proof.is_resolution and proof.measure == "transfers":
        least = "the minimum given the two-edges resolved before it"
    if proof.optimal is False:
        least = f"the minimum is at least {proof.lower_bound}"
    count = length(proof) + (" with the lemmas" if whole and proof.proofs else "")
    lines += [f"Proof ({count}, {least}). [X, Y] is the defect of a pair.", *_chain(proof, names)]
    return [*lines, "", fill(standing(proof), 100)] if whole else lines


def proof_text(proof: Derivation, full: bool = False, picture: bool = True) -> str:
    """The claim, the lemmas if they were asked for, the proof and a picture; or the reason for a no."""
    lines = [f"Grid: {grid_name(proof.grid)}. Rules: {proof.rules}. Engine: {proof.engine}.", ""]
    lines[0] += "".join(f" {alias} is {label}." for label, alias in proof.aliases)
    if proof.certified:
        lines += [f"Claim: {claim(as_asked(proof))}.", ""]
    for number, each in enumerate(map(as_asked, proof.alternatives or [proof]), 1):
        if proof.alternatives:
            lines += [f"Derivation {number} of {len(proof.alternatives)}", ""]
        lines += _argument(each) if each.certified else _refusal(each, full)
        if trusted := own_rules(each):
            lines += [
                "",
                _wrapped(f"The steps by {', '.join(trusted)} are not checked here: they hold if the rules are sound."),
            ]
        if each.caveat:
            lines += ["", _wrapped(each.caveat)]
        lines += [*(_picture(each) if picture else []), ""]
    return "\n".join([*lines, fill(completeness(proof), 100)] if proof.alternatives else lines[:-1])


def _short(rectangle: Rectangle | Outline) -> str:
    return "{},{};{},{}".format(*rectangle.rows, *rectangle.columns)


def _uses(step: Inference) -> str:
    used = [*map(_short, step.rectangles), *map(bracket, step.uses)]
    return f" using {' '.join(used)}" if used else ""


def _briefly(step: Inference) -> str:
    if step.ground:
        return "".join(f"{_short(rectangle)} -> " for rectangle in step.path) + step.ground.text
    return by_rule(step) + _uses(step)


def _path(proof: Derivation) -> str:
    path = "".join(f"{_short(step)} -> " for step in rectangles(proof)) + (proof.ground.text if proof.ground else "")
    if proof.ground and proof.ground.inferences:
        *used, last = proof.ground.inferences
        path += _uses(last) + "".join(f" ({bracket(step.pair)}: {_briefly(step)})" for step in reversed(used))
    return path


def one_line(proof: Derivation) -> str:
    """A derivation in one line; `r,s;c,d` is the rectangle on rows r, s and columns c, d."""
    name = f"resolve {proof.target[0]}" if proof.is_resolution else bracket(proof.target)
    if proof.ground is None:
        reason = proof.reason
        why = f"reaches {plural(len(reason.reaches), 'pair')}, none settled" if reason else ""
        blocked = f"; unresolved in the way: {listed(others, 6)}" if (others := in_the_way(proof)) else ""
        if proof.why_not:
            from pyzrl.render.why_not import briefly

            blocked += f"; {briefly(proof.why_not)}"
        return f"{name}: not certified: {why}{blocked}"
    count, path = length(proof), _path(proof)
    if proof.steps:
        from pyzrl.render.ties import zero_vectors

        path = "; ".join(zero_vectors(proof.steps))
    if proof.together is not None:
        count += f" of {proof.together} for all two-edges"
    if proof.optimal is False:
        count += f" (the minimum is at least {proof.lower_bound})"
    if proof.measure == "rectangles" and proof.proofs:
        path = "".join(f"lemma {lemma.target[0]}: {_path(lemma)} | " for lemma in proof.proofs) + f"claim: {path}"
    elif proof.lemmas:
        path += f"; lemmas {' '.join(proof.lemmas)}"
    return f"{name}: {count}: {path}{proof.caveat and '. '}{proof.caveat}"


def all_lines(proofs: Iterable[Derivation], full: bool) -> Iterator[str]:
    """One line for each derivation. With `full`, each step of a proof by ties stands before the first that needs it."""
    from pyzrl.render.passages import TEXT
    from pyzrl.render.ties import Script

    script = Script(TEXT)
    for proof in proofs:
        if full and proof.steps:
            yield from (f"  {line}" for step in script.new_steps(proof.steps) for line in TEXT.lines(step))
            yield f"{one_line(proof)} (see {script.references(proof.steps)})"
        else:
            yield one_line(proof)


def in_the_way(proof: Derivation) -> list[str]:
    """The unresolved two-edges that an open claim meets. A two-edge is not in the way of its own resolution."""
    blocked_by = proof.reason.blocked_by if proof.reason else ()
    return [label for label in blocked_by if proof.target != (label, label)]
