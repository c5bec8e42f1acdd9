"""The order of some rule sets, in words."""

import shlex
from collections.abc import Iterator
from itertools import combinations

from pyzrl.render.words import cells, outside_lines, wrapped
from pyzrl.results.orders import Inclusion, Order

__all__ = ["order_at_hand_text", "order_text"]


def _excess(inclusion: Inclusion) -> Iterator[str]:
    if inclusion.excess and inclusion.excess.name:
        yield f"    {inclusion.lower} accepts {inclusion.excess.name}, and {inclusion.upper} does not."
    elif inclusion.excess:
        grid, pair, _ = inclusion.excess
        what = f"settles the pair {cells(pair)} of this grid" if pair else "accepts this grid"
        yield f"    {inclusion.lower} {what}, and {inclusion.upper} does not:"
        yield from (f"      {line}" for line in str(grid).splitlines())


def _relation(up: Inclusion, down: Inclusion) -> Iterator[str]:
    """If just one of the two holds, it is `up`."""
    a, b = up.lower, up.upper
    basis = " (by the solver)" if up.by_solver or down.by_solver else ""
    if up.holds and down.holds is None:
        yield f"  {a} <= {b}{basis}; pyzrl leaves open whether they are equal"
    elif up.holds:
        yield f"  {a} {'=' if down.holds else '<'} {b}{basis}"
    elif up.holds is False and down.holds is False:
        yield f"  {a} and {b} are incomparable"
    else:
        yield "  pyzrl leaves open " + ", and ".join(
            f"whether {x.lower} <= {x.upper}" for x in (up, down) if x.holds is None
        )
    yield from (*_excess(up), *_excess(down))


def _relations(order: Order) -> Iterator[str]:
    """Those that follow from the others are left out."""
    of = {(inclusion.lower, inclusion.upper): inclusion for inclusion in order.inclusions}
    distinct: list[str] = []
    for name in order.sets:
        if twin := next((x for x in distinct if of[x, name].holds and of[name, x].holds), None):
            yield from _relation(of[twin, name], of[name, twin])
        else:
            distinct.append(name)
    distinct.sort(key=lambda name: sum(x.upper == name and bool(x.holds) for x in order.inclusions))
    for a, b in combinations(distinct, 2):
        between = [x for x in distinct if x not in (a, b) and of[a, x].holds and of[x, b].holds]
        is_open_in_steps = all(of[x, a].holds is None and of[b, x].holds is None for x in between)
        if not between or (is_open_in_steps and of[b, a].excess):
            yield from _relation(of[a, b], of[b, a])


def order_text(order: Order) -> str:
    lines = list(_relations(order))
    if lines:
        lines.insert(0, "The order on every grid. A <= B says that B derives and accepts all that A does.")
    for name, rules in order.redundant.items():
        if rules:
            lines += [
                "",
                wrapped(f"In {name}, each of these rules follows from all the others: {', '.join(rules)}."),
            ]
        else:
            lines += ["", wrapped(f"No rule of {name} was proved to follow from its others.")]
    lines += outside_lines(order.outside_facts)
    return "\n".join(lines).strip("\n") or f"{order.sets[0]} is a built-in set. Name another to see their order."


def order_at_hand_text(order: Order, arguments: list[str]) -> str:
    """For the end of a table. `arguments` name the sets."""
    lines = [order_text(order)] if any(inclusion.holds for inclusion in order.inclusions) else []
    if any(inclusion.holds is None for inclusion in order.inclusions):
        lines.append(f"`{shlex.join(['pyzrl', 'compare', *arguments])}` tries to settle their order on every grid.")
    return "\n\n".join(lines)
