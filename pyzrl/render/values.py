"""The reports of `count`, `value` and `table`."""

from collections.abc import Sequence

from pyzrl.model.grid import Grid
from pyzrl.render.bounds import interval_lines
from pyzrl.render.tables import table_text
from pyzrl.render.words import listed, plural
from pyzrl.results.theorems import THREE_COLUMNS, Formula
from pyzrl.results.values import NOT_CERTIFIED, Count, Entry, Value

__all__ = ["count_text", "entries_text", "formulas_text", "value_text"]


def _described(skeleton: Grid) -> str:
    edges = plural(skeleton.one_edges, "one-edge")
    if skeleton.two_edges:
        edges += f" and {plural(skeleton.two_edges, 'two-edge')}"
    return f"this {skeleton.rows} x {skeleton.columns} skeleton with {edges}"


def count_text(count: Count) -> str:
    if count.skeleton:
        asked, further = f"total {count.total}", "further two-edges" if count.skeleton.two_edges else "two-edges"
        counted = f"That counts labelled sets of {further} on {_described(count.skeleton)}"
    else:
        asked = f"{count.rows} x {count.columns}, total {count.total}"
        skeletons = f"{plural(count.skeletons, 'skeleton')}, one from each isomorphism class"
        counted = f"That counts labelled sets of two-edges over {skeletons}"
    if count.rules == "z_2":
        return (
            f"{count.accepted} have no dependent products: {asked}.\n{counted}.\n"
            "In every other grid some products of edges cancel, so it is reducible. Those counted may be reducible too."
        )
    lines = [f"{count.accepted} accepted: {asked}, {count.rules} (engine: {count.engine})."]
    if count.skeleton:
        lines += [f"{counted}.", count.conclusion or "That is about this skeleton alone, and bounds no number."]
    else:
        orders = listed(list(map(str, count.automorphisms)), 12)
        lines += [f"{counted},", f"with automorphism groups of order {orders}.", *filter(None, [count.assumption])]
    lines += [f"Outside fact: {fact}." for fact in count.outside_facts]
    return "\n".join([*lines, *(["", "One of the grids:", str(count.witness)] if count.witness else [])])


def _heading(value: Value) -> list[str]:
    if value.skeleton:
        grids = "an irreducible grid" if value.rules == "z_2" else f"a grid that {value.rules} accepts"
        return [f"The largest total of {grids}, on {_described(value.skeleton)}."]
    if value.number:
        return []
    kind = "C4-free" if value.any_skeleton else "limited"
    return [f"The largest total of a {kind} grid that {value.rules} accepts; no Zarankiewicz number is claimed."]


def value_text(value: Value) -> str:
    lines = _heading(value)
    if value.interval:
        lines += interval_lines(value.interval, value.uncertified if value.certificate else None)
    lines += filter(None, [value.conclusion])
    if value.witness:
        lines += ["", str(value.witness)]
    if value.undecided:
        lines += ["", f"This grid with total {value.upper} may be reducible or irreducible:", str(value.undecided)]
    return "\n".join(lines)


def _reason(upper_reason: str) -> str:
    return f"outside fact: {upper_reason}" if upper_reason == THREE_COLUMNS else upper_reason


def _upper_bound_by(entry: Entry, format: str) -> str:
    if format == "latex" or not entry.upper_command:
        return _reason(entry.upper_reason)
    return f"{entry.upper_command} (not certified)" if entry.upper_reason == NOT_CERTIFIED else entry.upper_command


def _entry_cells(entry: Entry, format: str) -> dict[str, str]:
    cells = {
        "m": entry.rows,
        "n": entry.columns,
        "z": entry.z,
        "lower": entry.lower,
        "upper": entry.upper,
        "cell bound": entry.cell_bound,
        "published": entry.published or "",
        "upper bound by": _upper_bound_by(entry, format),
    }
    if format != "latex":
        cells["witness found by"] = entry.command
    if entry.verified is not None:
        cells["verified"] = "yes" if entry.verified else "FAILS"
        untried = "not replayed" if entry.upper_command else "nothing to replay"
        if entry.upper_reason == THREE_COLUMNS or entry.z_source:
            untried = "cited, not checked"
        cells["upper bound"] = {True: "replayed", False: "FAILS", None: untried}[entry.upper_verified]
    cells["z cited from"] = entry.z_source or ""
    return {name: str(cell) for name, cell in cells.items()}


def entries_text(entries: Sequence[Entry], format: str) -> str:
    rows = [_entry_cells(entry, format) for entry in entries]
    head = [name for name in rows[0] if name != "z cited from" or any(row[name] for row in rows)]
    return table_text([head, *([row[name] for name in head] for row in rows)], format)


def _formula_cells(formula: Formula) -> list[str]:
    if formula.name == "design":
        n, m = f"{formula.columns}, {formula.columns + 1}, ...", "C(n,2), C(n,2) + 1, ..."
        found_by = f"annealing; {formula.command} writes it"
    else:
        n, m, found_by = str(formula.columns), f"{formula.rows}, {formula.rows + formula.step}, ...", formula.command
    verdict = "yes" if formula.verified else "FAILS"
    return [n, m, formula.formula, formula.name, _reason(formula.upper_reason), found_by, verdict]


def formulas_text(formulas: Sequence[Formula], format: str, any_skeleton: bool = False) -> str:
    checked = any(formula.verified is not None for formula in formulas)
    numbers = "z_RL = z_2 = z_2A" if any_skeleton else "z_RL = z_2"
    head = ["n", "m", numbers, "family", "upper bound by", "found by", "verified"]
    rows = [_formula_cells(formula) for formula in formulas]
    return table_text([row if checked else row[:-1] for row in [head, *rows]], format)
