"""A table of text as plain text, CSV, Markdown, LaTeX or HTML. A user's text stays text in each."""

import csv
import io
import re
from collections.abc import Sequence
from html import escape

from pyzrl.formats.tex_names import tex_text
from pyzrl.render.longtables import longtable, natural
from pyzrl.render.words import aligned

__all__ = ["table_text"]

Table = Sequence[Sequence[str]]


def _csv(table: Table) -> str:
    out = io.StringIO()
    guarded = (["'" + cell if re.match(r"\s*[-=+@]|[\t\r]", cell) else cell for cell in row] for row in table)
    csv.writer(out, lineterminator="\n").writerows(guarded)
    return out.getvalue()


def _markdown(table: Table) -> str:
    rows = [[re.sub(r"([\\|`*_<>\[\]&~$])", r"\\\1", " ".join(cell.splitlines())) for cell in row] for row in table]
    rows.insert(1, ["---"] * len(table[0]))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _latex(table: Table) -> str:
    head, *rows = (
        " & ".join(cell if re.fullmatch(r"[A-Za-z0-9 .,/():'-]*", cell) else tex_text(cell) for cell in row) + r" \\"
        for row in table
    )
    return "\n".join([r"% Needs \usepackage{longtable}.", *longtable([natural("l")] * len(table[0]), head, rows)])


def _html(table: Table) -> str:
    head, *rows = table
    lines = ["".join(f"<th>{escape(cell)}</th>" for cell in head)]
    lines += ["".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows]
    return "\n".join(["<table>", *(f"<tr>{line}</tr>" for line in lines), "</table>"])


def table_text(table: Table, format: str) -> str:
    """The first row is the heading."""
    if format == "text":
        return "\n".join(aligned(table))
    return {"csv": _csv, "markdown": _markdown, "latex": _latex, "html": _html}[format](table)
