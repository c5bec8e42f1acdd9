"""The report of `check` on a family."""

from pyzrl.render.verdict import condition_lines, why_not_lines
from pyzrl.render.words import cells, family_name, listed, plural
from pyzrl.results.family_verdicts import FamilyCheck, Method

__all__ = ["family_verdict_text"]


def _members(result: FamilyCheck) -> str:
    first, last = result.checked[0], result.checked[-1]
    members = f"t = {first} to {last}" if last > first else f"t = {first}"
    failing = f"; failing: {listed(list(map(str, result.failing)), 20)}" if result.failing else ""
    return f"Members checked one by one: {members}{failing}."


def _cases(result: FamilyCheck, method: Method) -> list[str]:
    """The proof for all t, or what the last attempt at one has left open."""
    cases = f"For t >= {method.first}, the pairs of all members fall into {plural(method.types, 'case')}"
    if result.types_left:
        return [
            f"{cases}. The last attempt at a proof left {result.types_left:,} open.",
            "Among them are these, where (r,c) is the row and column of a cell in the family's file:",
            *(f"  {case}" for case in result.left),
        ]
    if result.start is None:
        return [f"{cases}. A proof of each was found, but the checker has not replayed them."]
    inductions = f" The proof has {plural(method.inductions, 'induction')}." if method.inductions else ""
    return [f"{cases}, and each case is proved.{inductions}"]


def family_verdict_text(result: FamilyCheck) -> str:
    scope = f"t >= {result.asked}"
    how = "proved, and replayed by the checker"
    if result.proved_under:
        how = f"these rules include {result.proved_under}, whose proof the checker has replayed"
    lines = [
        {
            True: f"Admissible under {result.rules} for all {scope}: {how}.",
            False: f"Not admissible under {result.rules} at t = {result.counterexample}, the least {scope} that fails.",
            None: f"Undecided under {result.rules} for {scope}.",
        }[result.admissible]
    ]
    if failure := result.failure:
        lines += condition_lines(failure)
        lines += [f"  The one-edges {cells(failure.c4)} form a C4."] if failure.c4 else []
        lines += why_not_lines(failure)
    lines.append(f"Family: {family_name(result.family)}.")
    if result.checked:
        lines.append(_members(result))
    if result.method:
        lines += _cases(result, result.method)
    if result.outside_facts:
        lines.append(f"Outside facts: {'; '.join(result.outside_facts)}.")
    return "\n".join([*lines, result.conclusion.replace(". ", ".\n")])
