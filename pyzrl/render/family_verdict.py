"""The report of `check` on a family."""

from pyzrl.render.verdict import condition_lines, why_not_lines
from pyzrl.render.words import cells, family_name, listed, plural
from pyzrl.results.family_verdicts import FamilyCheck

__all__ = ["family_verdict_text"]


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
        first, last = result.checked[0], result.checked[-1]
        failing = f"; failing: {listed(list(map(str, result.failing)), 20)}" if result.failing else ""
        lines.append(f"Members checked one by one: t = {first}{f' to {last}' * (last > first)}{failing}.")
    if method := result.method:
        size = f"{plural(method.types, 'type')} of pairs (depth {method.depth}, period {method.period})"
        if result.types_left:
            lines.append(f"The last attempt at t >= {method.first} left {result.types_left:,} of {size}, such as:")
            lines += [f"  {pair_type}" for pair_type in result.left]
        else:
            lines.append(
                f"For t >= {method.first}: one step for each of {size}, with {plural(method.inductions, 'induction')}."
            )
    if result.outside_facts:
        lines.append(f"Outside facts: {'; '.join(result.outside_facts)}.")
    return "\n".join([*lines, result.conclusion.replace(". ", ".\n")])
