"""What `soundness` returns."""

from typing import Any, NamedTuple

from pyzrl.model import display
from pyzrl.model.grid import Grid
from pyzrl.results.derivation import Derivation, Inference
from pyzrl.results.ranks import Rank
from pyzrl.results.rule_proofs import RuleProof
from pyzrl.results.why_not import WhyNot

__all__ = ["SOLVER", "Counterexample", "Soundness"]

#: The outside fact on which all rests that is proved of a user's file.
SOLVER = "the answers of the SMT solver z3, which no checker replays"


class Counterexample(NamedTuple):
    """On this grid the rules derive the `statement`.

    `fails_in` is "second sum" if it is false in that of `why_not`, "own sum" if it is false in the grid's own sum of
    squares, and "conditions" if it is a verdict that the three conditions do not bear out.
    A pair has a `derivation`, and any other atom has `steps`, if such can be read from the rules.
    `rule` then takes the first false step.
    """

    grid: Grid
    statement: str
    fails_in: str
    derivation: Derivation | None = None
    steps: tuple[Inference, ...] = ()
    why_not: WhyNot | None = None
    rule: str | None = None

    def to_json(self) -> dict[str, Any]:
        falsity = self.why_not.to_json() if self.why_not else {"second_sum": None, "products": []}
        return {
            "statement": self.statement,
            "fails_in": self.fails_in,
            "rule": self.rule,
            "derivation": self.derivation.to_json() if self.derivation else None,
            "steps": [step.to_json() for step in self.steps],
            "second_sum": falsity["second_sum"],
            "products": falsity["products"],
        }


class Soundness(NamedTuple):
    """`sound` is True if that is proved for every grid, False if there is a `counterexample`, and otherwise None.

    `within` are the built-in closures that are proved to derive all that the set does, and `includes` those of which
    it is proved to derive all. What is proved rests on the `outside_facts`; a counterexample rests on none.
    `reducible` is the rank of a reducible grid that the set accepts, if one was found.
    """

    name: str
    sound: bool | None
    conclusion: str
    rules: tuple[RuleProof, ...] = ()
    within: tuple[str, ...] = ()
    includes: tuple[str, ...] = ()
    counterexample: Counterexample | None = None
    reducible: Rank | None = None
    tried: tuple[str, ...] = ()
    outside_facts: tuple[str, ...] = ()

    @property
    def grid(self) -> Grid | None:
        """That of the counterexample."""
        return self.counterexample.grid if self.counterexample else None

    def __str__(self) -> str:
        return display.draw("soundness_text", self)

    def _repr_html_(self) -> str:
        return display.draw("soundness_html", self)

    def to_json(self) -> dict[str, Any]:
        """What `--format json` prints."""
        reducible = self.reducible
        return {
            "sound": self.sound,
            "name": self.name,
            "conclusion": self.conclusion,
            "rules": [rule.to_json() for rule in self.rules],
            "within": list(self.within),
            "includes": list(self.includes),
            "grid": self.grid.written() if self.grid else None,
            "counterexample": self.counterexample.to_json() if self.counterexample else None,
            "reducible": reducible and {"grid": reducible.grid.written(), "rank": reducible.to_json()},
            "tried": list(self.tried),
            "outside_facts": list(self.outside_facts),
        }
