"""The report of `soundness`."""

from collections.abc import Iterator, Sequence
from textwrap import indent

from pyzrl.render.passages import TEXT, Passage
from pyzrl.render.proof import inference_lines, proof_text
from pyzrl.render.rank import rank_text
from pyzrl.render.why_not import identity
from pyzrl.render.words import outside_lines, wrapped
from pyzrl.results.rule_proofs import NOT_PROVED, PROVED, RuleProof
from pyzrl.results.soundness import Counterexample, Soundness

__all__ = ["soundness_text"]


def _rule(rule: RuleProof, number_of: dict[str, int]) -> Iterator[str]:
    if rule.status == PROVED:
        numbers = ", ".join(str(number_of[fact]) for fact in rule.facts)
        noun = "facts" if len(rule.facts) > 1 else "fact"
        basis = f"{noun} {numbers}" if numbers else "the definitions"
        lines = [f"{rule.title}: {rule.shows or 'proved'}, by {basis}"]
    else:
        lines = [f"{rule.title}: NOT PROVED", rule.text, f"In the way: {rule.obstacle}."]
        lines += [f"Tried: {what}." for what in rule.tried]
    first, *rest = (part for line in lines for part in wrapped(line, 94).splitlines())
    yield from (f"  {first}", *(f"      {line}" for line in rest))


def _only_unfolds(rule: RuleProof) -> bool:
    """Whether it is an unnamed rule that needs no fact about a sum of squares."""
    return rule.status == PROVED and not rule.name and not rule.facts


def _rules(rules: Sequence[RuleProof]) -> Iterator[str]:
    """The user's own rules come first. Definitions claim nothing, and are left out."""
    told = [rule for rule in rules if rule.status in (PROVED, NOT_PROVED)]
    own = sorted((rule for rule in told if not rule.is_built_in), key=_only_unfolds)
    built_in = [rule for rule in told if rule.is_built_in and not _only_unfolds(rule)]
    facts = dict.fromkeys(fact for rule in own + built_in for fact in rule.facts)
    number_of = {fact: k for k, fact in enumerate(facts, 1)}
    for whose, group in (("your own", own), ("the built-in", built_in)):
        if group:
            yield from ("", f"What each of {whose} rules is proved to show:")
            yield from (line for rule in group for line in _rule(rule, number_of))
    if any(rule.is_built_in and _only_unfolds(rule) for rule in told):
        yield from ("", "The built-in rules that hold by the definitions alone are not listed.")
    if facts:
        yield from ("", "The proofs need these facts about a sum of squares:")
        yield from (f"  {k}. " + indent(wrapped(fact, 95), "     ").lstrip() for fact, k in number_of.items())


def _falsity(found: Counterexample) -> Iterator[str]:
    if found.fails_in == "own sum":
        yield wrapped("That is false in the grid's own sum of squares, where each edge has a unit vector of its own.")
    elif found.why_not and found.why_not.second_sum:
        products = ("<v_{}_{},~v_{}_{}>~=~{}".format(*p, *q, value) for (p, q), value in found.why_not.products)
        needed = int(found.why_not.is_resolution)
        yield "That is false in a second sum of squares of the grid's form."
        yield from TEXT.lines(identity(found.why_not.second_sum, TEXT))
        yield from TEXT.lines([Passage(f"There {TEXT.math(', '.join(products))}, where the rules claim {needed}.")])
    else:
        yield "A sound set accepts a grid only when its closure meets the three conditions."


def _counterexample(found: Counterexample) -> Iterator[str]:
    yield from ("", indent(str(found.grid), "    "), "")
    if found.derivation:
        yield from (proof_text(found.derivation._replace(caveat=""), picture=False).partition("\n\n")[2], "")
    if found.steps:
        yield from ("The derivation:", *inference_lines(found.steps), "")
    yield from _falsity(found)


def soundness_text(result: Soundness) -> str:
    lines = [wrapped(result.conclusion)]
    if result.counterexample:
        lines += _counterexample(result.counterexample)
    if rank := result.reducible:
        lines += ["", "The rules also accept this grid, which is reducible:", "", indent(str(rank.grid), "    ")]
        lines += ["", rank_text(rank)]
    if result.sound is not False:
        lines += _rules(result.rules)
    if result.within or result.includes:
        lines += ["", f"Within (these derive all that it does): {', '.join(result.within) or 'none is proved'}."]
        lines += [f"Includes (it derives all that these do): {', '.join(result.includes) or 'none is proved'}."]
    if result.tried:
        lines += ["", "What was tried:", *(indent(wrapped(line, 98), "  ") for line in result.tried)]
    lines += outside_lines(result.outside_facts)
    return "\n".join(lines)
