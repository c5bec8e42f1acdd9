"""The reports of `count` and `value` on one given skeleton."""

from pyzrl.model.grid import Grid
from pyzrl.render.words import plural
from pyzrl.results.values import Count, Value

__all__ = ["count_on_skeleton_text", "value_on_skeleton_text", "why_open"]


def _described(skeleton: Grid) -> str:
    kept = f" and {plural(skeleton.two_edges, 'two-edge')}" * bool(skeleton.two_edges)
    return f"this {skeleton.rows} x {skeleton.columns} skeleton with {plural(skeleton.one_edges, 'one-edge')}{kept}"


def count_on_skeleton_text(count: Count, skeleton: Grid) -> str:
    counted = (
        f"That counts labelled sets of {'further ' * bool(skeleton.two_edges)}two-edges on {_described(skeleton)}."
    )
    if count.rules == "z_2":
        return (
            f"{count.accepted} have no dependent products: total {count.total}.\n"
            f"{counted} All others are reducible; these may be too."
        )
    lines = [f"{count.accepted} accepted: total {count.total}, {count.rules} (engine: {count.engine}).", counted]
    if count.witness is None:
        return "\n".join([*lines, "That is about this skeleton alone, and bounds no number."])
    return "\n".join([*lines, *filter(None, [count.conclusion]), "", "One of the grids:", str(count.witness)])


def why_open(value: Value) -> str:
    """Why a search has left an interval."""
    if value.undecided:
        return "a grid is undecided"
    return "the search is too large" if value.given_up else "the time was up"


def value_on_skeleton_text(value: Value, skeleton: Grid) -> str:
    grids = "an irreducible grid" if value.rules == "z_2" else f"a grid that {value.rules} accepts"
    lines = [f"The largest total of {grids}, on {_described(skeleton)}."]
    if value.upper is None:
        lines.append(f"There is none: {value.upper_reason}. That bounds no number.")
    else:
        cause = why_open(value)
        lower = "" if value.lower is None else f"{value.lower} <= "
        is_exact = value.lower == value.upper
        lines.append(f"total = {value.upper}" if is_exact else f"{lower}total <= {value.upper}  ({cause})")
        lines.append(f"Upper bound: {value.upper_reason}. It is for this skeleton alone, and bounds no number.")
    lines += filter(None, [value.uncertified])
    if value.certificate and value.certificate.outside_facts:
        lines.append(f"The certificate's outside facts: {'; '.join(value.certificate.outside_facts)}.")
    if value.core_hours is not None:
        lines.append(
            f"An exhaustive search of the total {value.upper} would take roughly {value.core_hours:g} core-hours."
        )
    if value.witness:
        lines.append(f"Lower bound: this confirmed grid, with total {value.lower}.")
        lines += [*filter(None, [value.conclusion]), "", str(value.witness)]
    if value.undecided:
        lines += ["", f"This grid with total {value.upper} may be reducible or irreducible:", str(value.undecided)]
    return "\n".join(lines)
