"""The report of `audit`."""

from textwrap import fill

from pyzrl.render.words import aligned
from pyzrl.results.audits import Audit

__all__ = ["audit_text"]

_FOR_ALL = (
    "Every interface table is checked for all t in its range, given that the two-edges are resolved (Lemma 4.1) "
    "and given the path lemma (Lemma 4.2). The seed's tables are checked for K_0."
)
_FOR_SOME = (
    "The paper's own arguments for Lemmas 4.1, 4.2, 5.2 and 5.3 are checked only at m = {}. The theorem does not "
    "depend on them, since check 4 proves it in another way."
)


def audit_text(audit: Audit) -> str:
    tables = [[t.table, t.holds_for, "FAILS" if t.problems else "ok", t.summary] for t in audit.tables]
    runs = [[f"m = {run.m}", *("FAILS" if steps is None else f"{steps:,}" for steps in run[1:])] for run in audit.runs]
    lines = [
        "1. The printed tables, symbolically (counts are grounded + listed targets)",
        *aligned(tables, "   "),
        "",
        "The number of steps in each certificate that the checker replayed",
        *aligned([["", "2. proof order", "3. full closure"], *runs], "   "),
        "",
        "4. The theorem for all m. This is our own proof, by cases, and not a replay of the paper's lemmas.",
        fill(audit.theorem or "FAILS", 100, initial_indent="   ", subsequent_indent="   "),
        "",
    ]
    if audit.passed:
        rows = ", ".join(str(run.m) for run in audit.runs)
        lines += ["The audit passed.", fill(_FOR_ALL, 100), fill(_FOR_SOME.format(rows), 100)]
    else:
        lines += ["The audit FAILED:", *(f"   {problem}" for problem in audit.problems)]
    return "\n".join(lines)
