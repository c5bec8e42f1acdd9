"""A design's certificate, for the checker in coq/Designs.v. That finds the case splits by itself."""

from collections.abc import Sequence

from pyzrl.checkers.designs import MOST_SPLITS_IN_A_ROW
from pyzrl.checkers.patterns import IN_PORT, OUT_PORT, Pattern
from pyzrl.checkers.reading import Json, Reader
from pyzrl.checkers.stages import FOUR, SCOPES, WIDTHS, Block, Layout, longer_blocks, read_layouts
from pyzrl.formal import statements
from pyzrl.formal.data import Datum, data_file
from pyzrl.formal.project import Translation

_SIGN_NUMBERS = {"*": 0, ".": 1, OUT_PORT: 2, IN_PORT: 3}


def _pattern(pattern: Pattern) -> Datum:
    def sign(r: int, c: int) -> Datum:
        other_halves = [cell for cell in pattern.edge((r, c)).cells if cell != (r, c)]
        return other_halves[0] if other_halves else _SIGN_NUMBERS[pattern.signs[r][c]]

    return [[sign(r, c) for c in range(pattern.width)] for r in range(pattern.height)]


def _slot(layout: Layout, slot: str) -> Datum:
    if slot in layout.others:
        return [0, layout.others.index(slot)]
    return [2, 0] if slot == "b" else [1, int(slot.removeprefix("a") or 0)]


def _template(layout: Layout, block: Block) -> Datum:
    busy = [[_slot(layout, slot), _pattern(pattern)] for slot, pattern in block.busy.items()]
    idle = [_pattern(block.idle[kind]) if kind in block.idle else [] for kind in [*layout.others, FOUR]]
    return [block.height, busy, idle]


def _choice(layout: Layout, chosen: dict[tuple[int, int], Block]) -> Datum:
    """For each stage and group, the number of its block: 0 for the usual one."""
    return [
        [stage.blocks().index(chosen.get((number, group), stage.usual)) for group in range(len(stage.longer))]
        for number, stage in enumerate(layout.stages)
    ]


def layout_name(layout: Layout) -> str:
    return f"Layout{layout.first_n}"


def layout_module(layout: Layout, most_splits: int = MOST_SPLITS_IN_A_ROW) -> str:
    """A file whose lemma `checked` is the hypothesis of `check_layout_sound`."""
    stages: list[Datum] = []
    for stage in layout.stages:
        usual, *longer = (_template(layout, block) for block in stage.blocks())
        stages.append([SCOPES.index(stage.scope), usual, longer])
    written: Datum = [layout.fours, [WIDTHS[kind] for kind in layout.others], stages]
    choices = [_choice(layout, chosen) for chosen in longer_blocks(layout)]
    n = layout.first_n
    comment = f"The design's layout for n = {n}, {n + 4}, {n + 8}, ..."
    return data_file(comment, ["Designs"], {"written": [written, choices, most_splits]}, f"check_layout {n} written")


def layout_cases(layouts: Sequence[Layout]) -> list[str]:
    """Tactics that prove `at_cell_bound m n` from `tall : 'C(n, 2) <= m`, and leave the n that no layout has."""
    cases = []
    for layout in layouts:
        covered = f"({layout.first_n} <= n) && (n %% 4 == {layout.first_n % 4})"
        cases.append(f"have [/andP [late /eqP residue] | ?] := boolP ({covered}).")
        cases.append(f"  exact (check_layout_sound {layout_name(layout)}.checked late residue tall).")
    return cases


def translate_layouts(layouts: Sequence[Layout]) -> Translation:
    firsts = sorted(layout.first_n for layout in layouts)
    if firsts == list(range(firsts[0], firsts[0] + 4)):
        widths = f"{firsts[0]} <= n"
    else:
        widths = " \\/ ".join(f"{n} <= n /\\ n %% 4 = {n % 4}" for n in firsts)
    statement = f"forall m n, {widths} -> 'C(n, 2) <= m ->\n  {statements.both_numbers('m', 'n', statements.ANY_WIDTH)}"
    proof = "\n".join(["move=> m n wide tall.", *layout_cases(layouts), "by exfalso; lia."])
    modules = {layout_name(layout): layout_module(layout) for layout in layouts}
    return Translation(modules, statement, ("Bounds", "Designs"), proof)


def translate_design(header: Json, reader: Reader) -> Translation:
    return translate_layouts(read_layouts(header["design"]))
