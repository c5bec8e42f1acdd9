"""One self-contained HTML page on which every derivation of a grid can be stepped through."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from pyzrl.engines.closure import Closure
from pyzrl.render.page_data import page_data
from pyzrl.render.svg import grid_svg
from pyzrl.render.words import edge_counts, grid_name, plural
from pyzrl.results.derivation import Derivation

__all__ = ["View", "page"]


class View(NamedTuple):
    """A grid's closure, what follows from it, and the derivations of its resolutions and of all its pairs."""

    closure: Closure
    conclusion: str
    proofs: Iterable[Derivation]


def _member(view: View) -> dict[str, Any]:
    closure, grid = view.closure, view.closure.grid
    name = grid_name(grid)
    unresolved = plural(len(closure.unresolved), "unresolved two-edge")
    return {
        "name": name[0].upper() + name[1:] if name.startswith("a ") else name,
        "closure": closure,
        "counts": edge_counts(grid),
        "conclusion": view.conclusion,
        "failures": f"It has {unresolved} and {plural(closure.open_count, 'open pair')}.",
        "data": page_data(closure, view.proofs),
    }


def page(views: Sequence[View], theorem: str = "") -> str:
    """One grid; or the first members of a family to choose from, and what is known of them all."""
    environment = Environment(loader=PackageLoader("pyzrl.render"), autoescape=True, undefined=StrictUndefined)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    still = Markup(grid_svg(views[0].closure.grid))  # for a browser without JavaScript
    template = environment.get_template("page/page.html")
    return template.render(members=list(map(_member, views)), theorem=theorem, still=still)
