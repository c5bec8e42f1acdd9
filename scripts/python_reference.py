"""Write docs/reference/python.md from the docstrings of the public names, which are in numpy's style."""

import inspect
import re
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import pyzrl

PAGE = Path(__file__).parent.parent / "docs/reference/python.md"

INTRODUCTION = """\
<!-- scripts/python_reference.py writes this page. Edit that script or the docstrings, and run it. -->
# Python

```pycon
>>> import pyzrl
>>> grid = pyzrl.Grid([["*", "*", "1"], [".", "*", "*"], ["*", ".", "*"], ["*", "1", "."]])
>>> result = pyzrl.check(grid)
>>> result.admissible, result.limited, grid.total
(True, True, 8)
>>> proof = pyzrl.derive("b_1", "b_17", grid="m12")
>>> proof.cost, proof.path[0].rows, proof.ground.kind, proof.lemmas
(1, (3, 6), 'identity', ('b_1', 'b_17', 'b_19'))
>>> refused = pyzrl.derive("b_1", grid=["* 1", "1 *"])
>>> refused.certified, refused.provable
(False, False)

```

Each [command](commands.md) is a typed function that returns data and prints nothing. Later releases keep the names on
this page and the results' attributes working; submodules are private. In a notebook, most results draw themselves and
long jobs show progress bars.

Where a command takes a family, its function takes a `Family` or `"kt"` as the grid. A row of a grid is a list of text,
numbers and `None` (a hole), or one string with blanks between the cells. Rows of the numbers 0 and 1 alone, such as a
NumPy array, are a [0/1 matrix](formats.md).

A command's notes go to the logger `pyzrl`, at the level INFO. An assumption made in reading a grid can change a
verdict, so it is also a `ReadingWarning`. `warnings.simplefilter("error", pyzrl.ReadingWarning)` refuses such input.
"""

PARAMETERS = """\
A parameter that is not explained here means what the command's option of that name does. `time_limit=None` sets no
limit. `help()` on a function explains all its parameters.
"""

# The commands' help explains these, so the page does so only where a function departs from a shared meaning.
OPTIONS = {
    *("ablate", "alternatives", "any_skeleton", "base", "blank", "coq", "cross_check", "engine", "from_design"),
    *("from_scratch", "full", "jobs", "max_cells", "minimize", "number", "numbers", "parts_from", "pick", "read_as"),
    *("scheduler", "seed", "skeleton", "smt", "state", "t", "tables", "time_limit", "why_not", "without"),
}

RESULTS = """\
Read a result by its attributes, because fields may be added; `help()` on its type lists them. Its `to_json()` gives
what `--format json` prints, and [Commands](commands.md) explains those keys.
"""


class Docstring(NamedTuple):
    """The text before the first section, and the entries of three sections by their names."""

    description: str
    parameters: dict[str, str]
    returns: dict[str, str]
    raises: dict[str, str]


def one_line(text: str) -> str:
    return " ".join(text.split())


def read_docstring(function: Callable[..., object]) -> Docstring:
    description, *rest = re.split(r"^(\w+)\n-+\n", inspect.getdoc(function) or "", flags=re.M)
    sections = dict(zip(rest[::2], rest[1::2], strict=True))

    def entries(title: str) -> dict[str, str]:
        found = re.findall(r"^\*?(\S.*)((?:\n +.*)+)", sections.get(title, ""), re.M)
        return {name: one_line(text) for name, text in found}

    return Docstring(one_line(description), entries("Parameters"), entries("Returns"), entries("Raises"))


def call(function: Callable[..., object]) -> str:
    """The signature without its annotations."""
    parameters = inspect.signature(function).parameters.values()
    bare = inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])
    return f"{function.__name__}{bare}"


def repeated(sections: list[dict[str, str]]) -> dict[str, str]:
    """For each name, the text that most sections give it, if several do."""
    shared: dict[str, str] = {}
    for (name, text), times in Counter(entry for section in sections for entry in section.items()).most_common():
        if times > 1:
            shared.setdefault(name, text)
    return dict(sorted(shared.items()))


def table(headings: tuple[str, str], rows: dict[str, str]) -> Iterator[str]:
    yield "| {} | {} |\n|---|---|".format(*headings)
    yield from (f"| `{name}` | {text} |" for name, text in rows.items())
    yield ""


def attributes(kind: type) -> str:
    """The public attributes and methods of a class."""
    names = sorted({*dir(kind), *inspect.get_annotations(kind)})
    public = [name for name in names if not name.startswith("_")]
    return ", ".join(f"`{name}{'()' * inspect.isfunction(getattr(kind, name, None))}`" for name in public)


def lines() -> Iterator[str]:
    public = {name: getattr(pyzrl, name) for name in pyzrl.__all__}
    classes = {name: thing for name, thing in public.items() if isinstance(thing, type)}
    docstrings = {thing: read_docstring(thing) for name, thing in public.items() if name not in classes}
    parameters = repeated([docstring.parameters for docstring in docstrings.values()])
    usual_errors = repeated([docstring.raises for docstring in docstrings.values()])

    yield from (INTRODUCTION, "## Shared parameters\n", PARAMETERS)
    explained = {name: text for name, text in parameters.items() if name not in OPTIONS}
    left_to_help = OPTIONS - parameters.keys()
    yield from table(("Parameter", "Meaning, unless the function says otherwise"), explained)
    yield "## Functions\n"
    for function, docstring in docstrings.items():
        yield f"### {function.__name__}\n\n`{call(function)}`\n\n{docstring.description}\n"
        yield from (
            f"- `{name}`: {text}"
            for name, text in docstring.parameters.items()
            if text != parameters.get(name) and name not in left_to_help
        )
        yield from (f"- **Returns** {kind}. {text}" for kind, text in docstring.returns.items())
        yield from (f"- **Raises** {x}. {text}" for x, text in docstring.raises.items() if text != usual_errors.get(x))
        yield ""

    errors = {name: kind for name, kind in classes.items() if issubclass(kind, Exception)}
    results = [name for name, kind in classes.items() if hasattr(kind, "_fields")]
    inputs = {name: attributes(kind) for name, kind in classes.items() if name not in errors and name not in results}
    yield "## Types\n"
    yield from table(("Type", "Attributes"), inputs)
    yield from (f"The types of results are {', '.join(f'`{name}`' for name in results)}.", RESULTS)
    yield "## Errors\n"
    meanings = {
        x: f"{one_line(kind.__doc__ or '')} Base: `{kind.__bases__[0].__name__}`." for x, kind in errors.items()
    }
    yield from table(("Error", "Meaning"), meanings)


def page() -> str:
    return "\n".join(lines())


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
