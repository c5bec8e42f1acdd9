"""The reports of `compare` and `rules`."""

from collections.abc import Iterator, Sequence
from html import escape

from pyzrl.render.proof import one_line
from pyzrl.render.tables import table_text
from pyzrl.render.verdict import VERDICTS, unsound_lines
from pyzrl.render.why_not import shortfall_lines
from pyzrl.render.words import aligned, listed, plural
from pyzrl.results.comparisons import Comparison, FamilyComparison, RuleInfo

__all__ = ["comparison_text", "rules_text"]


def _cells(row: Comparison) -> list[str]:
    verdict = (
        f"fails {', '.join(row.failed)}" if row.failed and not row.admissible else VERDICTS[row.admissible].lower()
    )
    figures = [
        row.resolved,
        None if row.resolved is None else row.two_edges - row.resolved,
        row.certified,
        None if row.certified is None else row.pairs - row.certified,
        None if row.mean is None else f"{row.mean:.2f}",
        row.longest,
    ]
    return [
        row.grid,
        row.rules,
        f"{verdict} (UNSOUND)" if row.unsound else verdict,
        *("" if x is None else str(x) for x in figures),
    ]


def _remarks(row: Comparison) -> Iterator[str]:
    if row.note:
        lacking = "undecided" if row.admissible is None else "no lengths"
        yield from ("", f"{row.grid}, {row.rules}: {lacking}: {row.note}.")
    if row.unsound:
        yield from ("", f"{row.grid}, {row.rules}:", *unsound_lines(row.unsound))
    if row.why_not and (lines := list(shortfall_lines(row.why_not))):
        yield from ("", f"{row.grid}, {row.rules}:", *lines)
    if gain := row.gain:
        counts = f"{plural(len(gain.two_edges), 'two-edge')} and {plural(len(gain.pairs), 'pair')}"
        counts = counts if gain.two_edges or gain.pairs else "nothing"
        yield from (
            "",
            f"On {row.grid}, {row.rules} certifies {counts} that {gain.other} does not.",
        )
        if gain.two_edges:
            yield f"  two-edges: {listed(gain.two_edges, 8)}"
        if gain.pairs:
            yield f"  pairs: {listed([f'[{x}, {y}]' for x, y in gain.pairs[:4]], 4, len(gain.pairs))}"
        if gain.shortest:
            yield f"  shortest: {one_line(gain.shortest)}"


def _for_all_t(family: FamilyComparison | None) -> str:
    if family is None:
        return ""
    if family.admissible is None:
        return "undecided"
    return "proved for all t" if family.admissible else f"fails first at t = {family.counterexample}"


def comparison_text(rows: Sequence[Comparison], format: str) -> str:
    head = [
        "grid",
        "rules",
        "verdict",
        "resolved",
        "unresolved",
        "certified",
        "open",
        f"mean {rows[0].measure}",
        "longest",
    ]
    cells = list(map(_cells, rows))
    if any(row.why_not for row in rows):
        head += ["provable", "unprovable", "undecided"]
        for line, found in zip(cells, (row.why_not for row in rows), strict=True):
            line += map(str, (sum(found.proved_by.values()), found.unprovable, found.undecided) if found else [""] * 3)
    families = list(dict.fromkeys(row.family for row in rows if row.family))
    if families and format == "csv":  # one file holds one table
        lines = ([*line, _for_all_t(row.family)] for line, row in zip(cells, rows, strict=True))
        return table_text([[*head, "all members"], *lines], format)
    tables = [table_text([head, *cells], format)]
    remarks = [line for row in rows for line in _remarks(row)]
    if families:
        verdicts = ([family.name, family.rules, _for_all_t(family)] for family in families)
        tables += ["", table_text([["family", "rules", "all members"], *verdicts], format)]
    for family in families:
        if family.admissible is None:
            remarks += ["", f"{family.name}, {family.rules}: {family.conclusion}"]
    if format == "html" and remarks:
        remarks = [f"<pre>{escape(line)}</pre>" for line in remarks if line]
    if format == "markdown" and remarks:
        remarks = ["", *(f"    {line}".rstrip() for line in remarks[1:])]
    return "\n".join([*tables, *remarks] if format in ("text", "markdown", "html") else tables)


def rules_text(sets: Sequence[RuleInfo]) -> str:
    table = [["set", "bounds", "rules (cost in a derivation)"]]
    for info in sets:
        rules = ", ".join(f"{name} ({cost})" if info.closure else name for name, cost in info.rules.items())
        if info.file is None:
            rules = "all that sound rules can derive: it is defined by the mathematics, and has no file"
        table.append([info.name, info.number or "nothing", rules + ("" if info.closure else "; no closure")])
    files = [f"  {info.file}" for info in sets if info.file]
    proved = [
        f"  {info.name}: within {', '.join(info.within or ['none'])}; includes {', '.join(info.includes or ['none'])}"
        for info in sets
        if info.within or info.includes
    ]
    standings = ["", "Proved by the solver z3, and kept in your cache:", *proved] if proved else []
    return "\n".join([*aligned(table), *standings, *(["", "Files:", *files] if files else [])])
