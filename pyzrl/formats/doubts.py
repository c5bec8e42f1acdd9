"""Notes on a valid grid that its writer may have meant in another way."""

import re
from collections.abc import Iterable

from pyzrl.model.family import Family
from pyzrl.model.grid import Grid

__all__ = ["about_names", "about_one_edges"]

_NOTHING = (
    r"holes?|empty|blank|nil|nul+|none|nothing|void|gaps?|free|unused|unset|vacant|missing|absent|space|skip|zero|no"
    r"|false|off|undef(?:ined)?|n\.?[ad]|nan|nat|n/a|dot|circ|emptyset|varnothing|leer|loch|vide|trou|falsch|faux"
    r"|[-+\u2212\u2013]?0+(?:[.,]0*)?|[-\u2212\u2013](?:1|9+)(?:[.,]0*)?|-?inf"
    r"|[o\u00f8\u043e\u03bf\u03a6\u03d5\u7a7a\u65e0\u3007]"
)
_ONE_EDGE = r"x|one|yes|true|bullet|star"
_SIGN_LIKE = re.compile(rf"[\W_]*(?:{_NOTHING}|{_ONE_EDGE})[^\w']*|[\W_]+", re.IGNORECASE)


def about_names(names: Iterable[str]) -> list[str]:
    """A note for each name of a two-edge that people also write for a hole or a one-edge."""
    return [
        f"{name!r} stands twice and is read as a two-edge; a hole is . and a one-edge is *"
        for name in names
        if len(name) < 20 and _SIGN_LIKE.fullmatch(name)
    ]


def about_one_edges(drawn: Grid | Family) -> list[str]:
    """A table of anything else, such as a list of blocks, is a valid grid if each entry happens to stand twice."""
    if isinstance(drawn, Family) or drawn.one_edges:
        return []
    if drawn.two_edges and all(re.fullmatch("b_[01]+", label) for label in drawn.labels):
        return ["this grid has no one-edge: its 0s and 1s are read as names; --read-as matrix takes 1 for a one-edge"]
    names = ": each name is read as a two-edge, not as a point of a block or a column's number" * bool(drawn.two_edges)
    other = ", and --read-as rows takes column numbers" * bool(drawn.two_edges)
    return [f"this grid has no one-edge{names}; a one-edge is *{other}"]
