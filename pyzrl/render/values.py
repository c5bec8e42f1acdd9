"""The reports of `count`, `value` and `table`."""

from collections.abc import Sequence

from pyzrl.model.bounds import is_wide
from pyzrl.render.own_skeleton import count_on_skeleton_text, value_on_skeleton_text, why_open
from pyzrl.render.tables import table_text
from pyzrl.render.words import listed, plural
from pyzrl.results.theorems import THREE_COLUMNS, Formula
from pyzrl.results.values import NOT_CERTIFIED, Count, Entry, Value

__all__ = ["count_text", "entries_text", "formulas_text", "value_text"]


def count_text(count: Count) -> str:
    if count.skeleton:
        return count_on_skeleton_text(count, count.skeleton)
    if count.rules == "z_2":
        return (
            f"{count.accepted} have no dependent products: {count.rows} x {count.columns}, total {count.total}.\n"
            f"That counts labelled sets of two-edges over {plural(count.skeletons, 'skeleton')}, one from each class. "
            "All others are reducible; these may be too."
        )
    lines = [
        f"{count.accepted} accepted: {count.rows} x {count.columns}, total {count.total}, "
        f"{count.rules} (engine: {count.engine}).",
        f"That counts labelled sets of two-edges over {plural(count.skeletons, 'skeleton')}, one from each class,",
        f"with automorphism groups of order {listed(list(map(str, count.automorphisms)), 12)}.",
        *filter(None, [count.assumption]),
    ]
    return "\n".join([*lines, *(["", "One of the grids:", str(count.witness)] if count.witness else [])])


def value_text(value: Value) -> str:
    if value.skeleton:
        return value_on_skeleton_text(value, value.skeleton)
    name = f"{value.number}({value.rows},{value.columns})" if value.number else "total"
    kind = "C4-free" if value.any_skeleton else "limited"
    lines = (
        []
        if value.number
        else [f"The largest total of a {kind} grid that {value.rules} accepts; no Zarankiewicz number is claimed."]
    )
    if value.upper is None:
        return "\n".join([*lines, f"There is none: {value.upper_reason}.", *filter(None, [value.assumption])])
    cause = why_open(value)
    is_skeleton_alone = is_wide(value.rows, value.columns) and value.witness is None
    if value.z_between:
        least, most = value.z_between
        cause = f"z({value.rows},{value.columns}) is not known to us: it lies from {least} to {most}"
    elif is_skeleton_alone:
        cause = "the shape is too large for a search"
    if value.lower == value.upper:
        lines.append(f"{name} = {value.lower}")
    else:
        lines.append(f"{'' if value.lower is None else f'{value.lower} <= '}{name} <= {value.upper}  ({cause})")
    lines.append(f"Upper bound: {value.upper_reason}.")
    if value.uncertified:
        lines.append(value.uncertified)
    elif value.upper_reason == THREE_COLUMNS:
        lines.append("That is an outside fact: it is cited, and not proved here.")
    if value.certificate and value.certificate.outside_facts:
        lines.append(f"The certificate's outside facts: {'; '.join(value.certificate.outside_facts)}.")
    elif value.z_source:
        lines.append(f"It takes z({value.rows},{value.columns}) as an outside fact ({value.z_source}).")
    if value.assumption and value.excluded:
        lines.append(value.assumption)
    if value.core_hours is not None:
        lines.append(
            f"An exhaustive search of the total {value.upper} would take roughly {value.core_hours:g} core-hours."
        )
    if value.family:
        turned = ", transposed" * (value.rows < value.columns)
        lines.append(f"Lower bound: the member t = {value.t} of the stored family {value.family}{turned}.")
        lines.append(f"`pyzrl certify {value.family}` writes its proof for all t.")
        lines += ["", str(value.witness)] if value.witness else []
    elif value.design:
        turned = ", transposed" * (value.rows < value.columns)
        lines.append(f"Lower bound: the grid of the stored design{turned}, which is admissible under rw3.")
        lines.append("`pyzrl theorem all -o FOLDER` writes its proof for all m and n.")
        lines += ["", str(value.witness)] if value.witness else []
    elif value.witness:
        grid = "confirmed grid" if min(value.rows, value.columns) > 2 else "grid"  # a narrow one may be only built
        lines += [f"Lower bound: this {grid}, with total {value.lower}.", "", str(value.witness)]
    elif is_skeleton_alone:
        lines.append(f"Lower bound: z({value.rows},{value.columns}) >= {value.lower}, and a skeleton is admissible.")
        if value.z_between:
            lines.append("`pyzrl search` adds two-edges to the densest skeleton that it finds, and says what follows.")
    elif value.lower is not None:
        lines.append("Lower bound: one-edges in the first row and the first column, and no two-edge.")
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
