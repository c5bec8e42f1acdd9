"""The paper on the design. Its words are in templates/paper.tex, and every figure is worked out here."""

import json
from collections import Counter
from collections.abc import Iterable
from itertools import islice, pairwise
from math import comb
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from pyzrl.catalogue.design import stored_design, stored_design_lines, stored_layouts
from pyzrl.checkers.patterns import is_starter
from pyzrl.checkers.stages import FOUR, SHORTEST_WORD, WIDTHS, Block, Layout, Stage, has_starter, kind_of, longer_blocks
from pyzrl.checkers.windows import first_windows, sights_of
from pyzrl.designs.building import word_of
from pyzrl.formats.tex_names import tex_text
from pyzrl.model.bounds import cell_bound
from pyzrl.render.pictures import construction_picture, pattern_picture, window_picture, word_picture
from pyzrl.render.worked_split import Pair, SplitCase, WorkedSplit, worked_split
from pyzrl.results.ranges import Range, merged
from pyzrl.results.theorems import FullTheorem, Theorem

__all__ = ["design_paper"]

Figures = dict[str, Any]

_SCOPES = {"pair": "each $a<b$", "group": "each $a$", "once": "once", "further": "repeated"}
_GROUNDS = {1: "(G1): a hole", 2: "(G2): both edges meet column {}", 3: "(G3): both edges meet row {}"}


def _slot(slot: str) -> str:
    return f"${slot}$" if kind_of(slot) == FOUR else f"the {slot}"


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(tex_text, dict.fromkeys(names)))


def _pairs_held(block: Block) -> str:
    """How many pairs of columns its rows hold, by the groups of the two columns."""
    counts = Counter((first, second) for (first, _), (second, _) in block.pairs)
    places = (
        f"{count} in {_slot(first)}" if first == second else f"{count} across {_slot(first)} and {_slot(second)}"
        for (first, second), count in sorted(counts.items())
    )
    return "; ".join(places) or "none"


def _stage(stage: Stage) -> Figures:
    """A starter is marked where the proof can use it. A single column has no links, and needs none."""
    placed = []
    for slot, pattern in stage.usual.busy.items():
        starts = has_starter(stage, kind_of(slot)) and all(is_starter(block.busy[slot]) for block in stage.blocks())
        placed.append(tex_text(pattern.name) + r"$^\dagger$" * (starts and pattern.width > 1) + f"~on~{_slot(slot)}")
    return {
        "scope": _SCOPES[stage.scope],
        "rows": stage.usual.height,
        "patterns": ", ".join(placed),
        "pairs": _pairs_held(stage.usual),
    }


def _remainders(layout: Layout) -> list[Figures]:
    """For each number of further rows that the last stage cannot give: the patterns that stand in, and the holes."""
    found = []
    for chosen in longer_blocks(layout):
        changes = [
            f"{tex_text(pattern.name)} for {tex_text(layout.stages[number].usual.busy[slot].name)} "
            f"in the block $a={group + 1}$ of stage {number + 1}"
            for (number, group), block in chosen.items()
            for slot, pattern in block.busy.items()
            if pattern.name != layout.stages[number].usual.busy[slot].name
        ]
        holes = sum(block.holes for block in [*chosen.values(), *(stage.usual for stage in layout.stages)])
        found.append({"changes": "; ".join(changes) or "none", "holes": holes})
    return found


def _sights(layout: Layout, lines: list[Figures]) -> list[Figures]:
    """The size of the finite check, for each way in which two edges can lie in groups."""
    found = []
    for sight in sights_of(layout):
        own = [line for line in lines if (line["n"], line["groups"]) == (layout.first_n, sight.kinds)]
        found.append(
            {
                "groups": " and ".join(sight.kinds),
                "views": len(sight.views),
                "windows": sum(1 for _ in first_windows(sight)),
                "stuck": len(own),
                "splits": sum(len(line["splits"]) for line in own),
            }
        )
    return found


def _layout(layout: Layout, lines: list[Figures]) -> Figures:
    rest = sum(WIDTHS[kind] for kind in layout.others)
    return {
        "n": f"4g+{rest}" if rest else "4g",
        "fours": layout.fours,
        "others": " and ".join(f"a {kind}" for kind in layout.others),
        "stages": [_stage(stage) for stage in layout.stages],
        "remainders": _remainders(layout),
        "sights": _sights(layout, lines),
    }


def _remainder_tables(layouts: list[Figures]) -> list[Figures]:
    """Layouts with the same replacements share a table, and those with none need none."""
    tables: dict[str, Figures] = {}
    for layout in layouts:
        if len(rows := layout["remainders"]) > 1:
            tables.setdefault(str(rows), {"rows": rows, "n": []})["n"].append(f"$n={layout['n']}$")
    return list(tables.values())


def _pair(pair: Pair) -> str:
    cells = ("({}{},{})".format(cell.row + 1, "'" * -cell.block, cell.column + 1) for cell in pair)
    return r"\{" + ",".join(cells) + r"\}"


def _moves(path: list[Pair]) -> str:
    """A move to the other half of a two-edge keeps one of the cells, and a move to the companion keeps neither."""
    steps = ((r"\sim" if set(before) & set(after) else r"\to") + _pair(after) for before, after in pairwise(path))
    return _pair(path[0]) + "".join(steps)


def _pattern_name(name: str) -> str:
    return name if name == "idle" else tex_text(name)


def _split_case(split: WorkedSplit, case: SplitCase) -> Figures:
    pattern = case.views[0].x
    colours: dict[tuple[int, int, int], str] = dict.fromkeys(case.path[0], "sand")
    colours |= dict.fromkeys(case.path[-1], "sky")
    return {
        "pattern": _pattern_name(pattern.name),
        "stages": " or ".join(str(view.stage + 1) for view in case.views),
        "moves": _moves(case.path),
        "ground": _GROUNDS[case.ground].format(case.line + 1),
        "picture": window_picture({-1: pattern.signs, 0: split.view.x.signs}, colours),
    }


def _worked(split: WorkedSplit) -> Figures:
    return {
        "pattern": _pattern_name(split.view.x.name),
        "stage": split.view.stage + 1,
        "pair": _pair(split.reached[0]),
        "others": ", ".join(f"${_pair(pair)}$" for pair in split.reached[1:]),
        "picture": window_picture({0: split.view.x.signs}, dict.fromkeys(split.reached[0], "sand")),
        "views": sum(len(case.views) for case in split.cases),
        "cases": [_split_case(split, case) for case in split.cases],
    }


def _claim(found: Range) -> str:
    n = found.columns
    value = found.formula if n % 2 else rf"\lfloor({n + 1}m+{comb(n, 2)})/2\rfloor"
    claim = f"z_{{RL}}(m,{n})=z_2(m,{n})=" if found.exact else rf"z_{{RL}}(m,{n})\ge "
    also = f"$m={', '.join(map(str, found.also))}$ and " if found.also else ""
    return rf"${claim}{value}$ for {also}every $m\ge {found.start}$"


def design_paper(theorem: Theorem | FullTheorem) -> str:
    """For a finished theorem that rests on the stored design. Its families, if it has any, are the appendix."""
    if theorem.design is None or theorem.timed_out:
        raise ValueError("the paper needs every certificate replayed")
    lines = [json.loads(line) for line in islice(stored_design_lines(), 1, None)]
    layouts = [_layout(layout, lines) for layout in stored_layouts()]
    patterns = sorted(stored_design()["patterns"].items(), key=lambda item: len(item[1]))
    smallest = min(stored_layouts(), key=lambda layout: layout.first_n)
    n, m = smallest.first_n, comb(smallest.first_n, 2)
    ranges = merged(theorem.ranges)
    pieces = sorted(theorem.families + theorem.witnesses, key=lambda piece: (piece.construction.columns, piece.rows))

    environment = Environment(
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        undefined=StrictUndefined,
        loader=PackageLoader("pyzrl.render"),
    )
    environment.filters |= {"text": tex_text, "number": lambda count: f"{count:,}"}
    return environment.get_template("paper.tex").render(
        command=f"pyzrl theorem {theorem.columns} --from-design"
        if isinstance(theorem, Theorem)
        else "pyzrl theorem all",
        first_n=ranges[0].columns if ranges[0].and_wider else theorem.design.columns,
        claims=[_claim(found) for found in ranges if not found.and_wider],
        design=theorem.design,
        layouts=layouts,
        remainder_tables=_remainder_tables(layouts),
        patterns=[(name, pattern_picture(signs)) for name, signs in patterns],
        with_holes=_names(name for name, signs in patterns if any("." in row for row in signs)),
        example={
            "m": m,
            "n": n,
            "total": cell_bound(m, n),
            "picture": word_picture(list(word_of(smallest, m, n))),
        },
        worked=_worked(worked_split(smallest, lines)) | {"n": layouts[stored_layouts().index(smallest)]["n"]},
        shortest_word=SHORTEST_WORD,
        stuck=len(lines),
        splits=sum(len(line["splits"]) for line in lines),
        pieces=[(piece, construction_picture(piece.construction)) for piece in pieces],
    )
