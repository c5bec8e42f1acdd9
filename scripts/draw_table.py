"""Draw the table of z_RL as docs/reference/results.svg. It needs the `bench` extra."""

from math import comb
from pathlib import Path

from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

import pyzrl
from pyzrl.results.values import NOT_CERTIFIED, Entry

PICTURE = Path(__file__).parent.parent / "docs/reference/results.svg"
COUNTED, CITED, FORMULA = "#c9dff0", "#7fb0d8", "#e9e9e9"
GAPS = {gap: colormaps["YlOrRd"](0.35 * gap) for gap in (1, 2)}
MOST_ROWS, MOST_COLUMNS = 120, 31


def colour(entry: Entry) -> object:
    gap = (entry.cell_bound or 0) - entry.lower
    return GAPS[gap] if gap else CITED if entry.z_source else COUNTED


def paint(axes: Axes, colours: dict[tuple[int, int], object], rows: int, columns: int) -> None:
    squares = [Rectangle((m - 0.5, n - 0.5), 1, 1) for m, n in colours]
    axes.add_collection(PatchCollection(squares, facecolors=list(colours.values()), edgecolors="white", linewidths=0.5))
    axes.set(xlim=(2.5, rows + 0.5), ylim=(columns + 0.5, 2.5), xlabel="rows m", ylabel="columns n")
    axes.spines[:].set_visible(False)


def main() -> None:
    rcParams.update({"svg.hashsalt": "pyzrl", "svg.fonttype": "none"})
    figure = Figure(figsize=(12, 7), layout="constrained")
    near, whole = figure.subplots(2, height_ratios=(3, 4))
    entries = pyzrl.table()

    narrow = [entry for entry in entries if entry.columns <= 8]
    paint(near, {(entry.rows, entry.columns): colour(entry) for entry in narrow}, 30, 8)
    near.set_xticks(range(3, 31))
    for entry in narrow:
        text = str(entry.lower) if entry.lower == entry.upper else f"{entry.lower}\nto {entry.upper}"
        text += "*" * (entry.upper_reason == NOT_CERTIFIED)
        near.text(entry.rows, entry.columns, text, ha="center", va="center", fontsize=8)

    colours = {(entry.rows, entry.columns): colour(entry) for entry in entries}
    for n in range(3, MOST_COLUMNS + 1):
        for m in range(n, MOST_ROWS + 1):
            if (m, n) not in colours and m >= comb(n, 2):
                known = pyzrl.value(m, n)
                colours[m, n] = GAPS.get((known.cell_bound or 0) - (known.lower or 0), FORMULA)
    paint(whole, colours, MOST_ROWS, MOST_COLUMNS)

    keys = {"at it": COUNTED, "at it, with z cited": CITED, "at it, by the theorem": FORMULA}
    keys |= {f"{gap} below": shade for gap, shade in GAPS.items()}
    figure.legend(
        handles=[Patch(facecolor=shade, label=label) for label, shade in keys.items()],
        title="z_RL(m,n): the best witness against the cell bound. * The upper bound is not certified.",
        ncols=len(keys),
        loc="outside upper center",
        frameon=False,
    )
    figure.savefig(PICTURE, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
