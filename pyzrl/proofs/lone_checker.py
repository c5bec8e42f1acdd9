"""The modules of `checkers/` joined into the one file that a referee is given."""

import ast
from pathlib import Path

from pyzrl import checkers

__all__ = ["PARTS", "lone_checker"]

#: Each part uses only those before it.
PARTS = (
    "cores",
    "unpacking",
    "reading",
    "classical",
    "rules",
    "grids",
    "admissible",
    "not_admissible",
    "families",
    "all_members",
    "patterns",
    "stages",
    "windows",
    "designs",
    "reducible",
    "ties",
    "not_forced",
    "complete",
    "parts",
    "skeletons",
    "exclusion",
    "values",
    "cited",
    "any_skeleton",
    "main",
)

_OPENING = '''"""Replay a pyzrl certificate: `python checker.py FILE`. Exit 0 valid, 1 invalid, 2 not checked.

This file stands alone, uses only the standard library of Python 3.9 or later, and does no search. Read it
beside docs/reference/certificates.md of the pyzrl project, which gives the formats and the arguments. Its parts are:

{contents}
"""

import sys

if sys.version_info < (3, 9):
    sys.stderr.write("Not checked: this checker needs Python 3.9 or later.\\n")
    sys.exit(2)
'''


def lone_checker() -> str:
    """The code of every part as it stands, with the imports gathered at the top."""
    contents, sections = [], []
    modules: set[str] = set()
    names: dict[str, set[str]] = {}
    for number, part in enumerate(PARTS, 1):
        source = Path(checkers.__file__).with_name(f"{part}.py").read_text(encoding="utf-8")
        tree = ast.parse(source)
        imports = [node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)]
        for node in imports:
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif node.module and not node.module.startswith(checkers.__name__):
                names.setdefault(node.module, set()).update(alias.name for alias in node.names)
        about = f"{number}. {ast.get_docstring(tree)}".split("\n")
        contents.append(about[0])
        heading = "".join(f"# {line}".rstrip() + "\n" for line in ["=" * 100, *about, "=" * 100])
        code = "\n".join(source.split("\n")[imports[-1].end_lineno :]).strip()
        sections.append(f"{heading}\n{code}\n")
    top = [f"import {module}\n" for module in sorted(modules - {"sys"})]
    top += [f"from {module} import {', '.join(sorted(names[module]))}\n" for module in sorted(names)]
    return "\n\n".join([_OPENING.format(contents="\n".join(contents)) + "\n" + "".join(top), *sections])
