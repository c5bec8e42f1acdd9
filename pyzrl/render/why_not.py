"""Whether any sound rule could prove a claim, in words, with the second sum of squares that says no."""

from collections.abc import Iterator

from pyzrl.model.board import Cell
from pyzrl.render.passages import TEXT, Passage, Voice, signed_sum
from pyzrl.render.words import plural
from pyzrl.results.why_not import MOST_SQUARES_SHOWN, SecondSum, Shortfall, WhyNot

__all__ = ["briefly", "falsity", "identity", "shortfall_lines", "why_not_passages"]


def _product(cell: Cell) -> str:
    return "x{}~y{}".format(*cell)


def identity(second_sum: SecondSum, voice: Voice) -> Iterator[Passage]:
    """The old squares, and the new ones."""
    cells = tuple(cell for edge in second_sum.edges for cell in edge)
    yield Passage(f"On {len(cells):,} cells, with all other squares kept as they are,", cells)
    old = signed_sum((1, f"({'~+~'.join(map(_product, edge))})^2") for edge in second_sum.edges)
    yield Passage(voice.math(old), cells, displayed=True)
    for k, (weight, terms) in enumerate(second_sum.squares):
        square = signed_sum([(weight, f"({signed_sum((x, _product(cell)) for x, cell in terms)})^2")])
        yield Passage(voice.math(f"{'+' if k else '='}~{square}"), tuple(cell for _, cell in terms), displayed=True)
    yield Passage("The checker has expanded both sides.")


def falsity(why_not: WhyNot, voice: Voice) -> str:
    """What the claim's cells have in the second sum."""
    products = (voice.math("<v_{}_{},~v_{}_{}>~=~{}".format(*p, *q, value)) for (p, q), value in why_not.products)
    return f"In the new sum {', '.join(products)}, where the claim needs {int(why_not.is_resolution)}."


def why_not_passages(why_not: WhyNot, voice: Voice, full: bool = False) -> Iterator[Passage]:
    yield Passage(voice.literal(why_not.text))
    if why_not.command:
        yield Passage(voice.command(why_not.command), displayed=True)
    if found := why_not.second_sum:
        if full or len(found.squares) <= MOST_SQUARES_SHOWN:
            yield from identity(found, voice)
        else:
            size = f"{len(found.squares):,} squares on {found.cells:,} cells"
            hint = f"{voice.command('derive --full')} prints it for one claim"
            yield Passage(f"The checker has expanded that sum, which has {size}; {hint}.")
        yield Passage(falsity(why_not, voice))


def briefly(why_not: WhyNot) -> str:
    """For the end of a line."""
    if why_not.provable is None:
        return f"undecided whether a sound rule can prove it: {why_not.cause}"
    if why_not.provable:
        return f"--rules {why_not.rules} proves it"
    where = f" on {why_not.second_sum.cells:,} cells" if why_not.second_sum else ""
    return f"no sound rule can prove it: it is false in a second sum of squares{where}"


def shortfall_lines(shortfall: Shortfall) -> Iterator[str]:
    """The counts, and the first claim of each kind."""
    counts = [f"{rules} is the weakest set that proves {count:,}" for rules, count in shortfall.proved_by.items()]
    if shortfall.unprovable:
        counts.append(f"no sound rule can prove {shortfall.unprovable:,}")
    if shortfall.undecided:
        counts.append(f"for {shortfall.undecided:,} it is undecided whether a sound rule can")
    if counts:
        total = plural(sum(shortfall.proved_by.values()) + shortfall.unprovable + shortfall.undecided, "claim")
        left = f"The rules leave {total} unproved (unresolved two-edges and open pairs)"
        yield from TEXT.lines([Passage(f"{left}. Of these, {'; '.join(counts)}.")])
    for example in shortfall.examples:
        x, y = example.target
        yield f"  The two-edge {x}:" if example.is_resolution else f"  The pair [{x}, {y}]:"
        yield from (f"    {line}" for line in TEXT.lines(why_not_passages(example, TEXT), 96))
