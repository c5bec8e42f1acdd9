"""Shortest proofs, certificates and searches for recursive-line Zarankiewicz numbers.

Each command is a function here that returns data and prints nothing. The names in `__all__` are the
public interface; the modules behind them are not. A name is imported when it is first used.
"""

from pyzrl.model import display as _display

__version__ = "0.4.0"

TYPE_CHECKING = False  # true for type checkers; importing typing here would slow down every command
if TYPE_CHECKING:
    from pyzrl.api.audit import audit
    from pyzrl.api.certify import certify
    from pyzrl.api.check import check
    from pyzrl.api.compare import compare
    from pyzrl.api.count import count
    from pyzrl.api.derive import derive, derive_all
    from pyzrl.api.extend import extend
    from pyzrl.api.facts import facts
    from pyzrl.api.list_rules import list_rules
    from pyzrl.api.order import order
    from pyzrl.api.rank import rank
    from pyzrl.api.refute import refute
    from pyzrl.api.search import search
    from pyzrl.api.separate import separate
    from pyzrl.api.show import show
    from pyzrl.api.soundness import soundness
    from pyzrl.api.table import formulas, table
    from pyzrl.api.theorem import theorem
    from pyzrl.api.value import value
    from pyzrl.api.verify import verify
    from pyzrl.formats import read_family, read_grid
    from pyzrl.model.family import Family
    from pyzrl.model.grid import Grid
    from pyzrl.results.audits import Audit
    from pyzrl.results.comparisons import Comparison, RuleInfo, Separation
    from pyzrl.results.derivation import Derivation
    from pyzrl.results.family_derivation import FamilyDerivation
    from pyzrl.results.family_verdicts import FamilyCheck
    from pyzrl.results.orders import Order
    from pyzrl.results.ranks import Rank, Refutation
    from pyzrl.results.soundness import Soundness
    from pyzrl.results.theorems import Formula, FullTheorem, Theorem
    from pyzrl.results.values import Count, Entry, Value
    from pyzrl.results.verdicts import Check
    from pyzrl.results.verification import Verification
    from pyzrl.runtime.errors import Disagreement, InputError, PyzrlError, TimeLimit, TooLarge, Undecided
    from pyzrl.runtime.notes import ReadingWarning

_HOMES = {
    "api.audit": "audit",
    "api.certify": "certify",
    "api.check": "check",
    "api.compare": "compare",
    "api.count": "count",
    "api.derive": "derive derive_all",
    "api.extend": "extend",
    "api.facts": "facts",
    "api.list_rules": "list_rules",
    "api.order": "order",
    "api.rank": "rank",
    "api.refute": "refute",
    "api.search": "search",
    "api.separate": "separate",
    "api.show": "show",
    "api.soundness": "soundness",
    "api.table": "formulas table",
    "api.theorem": "theorem",
    "api.value": "value",
    "api.verify": "verify",
    "formats": "read_family read_grid",
    "results.audits": "Audit",
    "results.comparisons": "Comparison RuleInfo Separation",
    "results.derivation": "Derivation",
    "model.family": "Family",
    "results.family_derivation": "FamilyDerivation",
    "results.family_verdicts": "FamilyCheck",
    "model.grid": "Grid",
    "results.orders": "Order",
    "results.ranks": "Rank Refutation",
    "results.soundness": "Soundness",
    "results.theorems": "Formula FullTheorem Theorem",
    "results.values": "Count Entry Value",
    "results.verdicts": "Check",
    "results.verification": "Verification",
    "runtime.errors": "Disagreement InputError PyzrlError TimeLimit TooLarge Undecided",
    "runtime.notes": "ReadingWarning",
}

__all__ = [
    "Audit",
    "Check",
    "Comparison",
    "Count",
    "Derivation",
    "Disagreement",
    "Entry",
    "Family",
    "FamilyCheck",
    "FamilyDerivation",
    "Formula",
    "FullTheorem",
    "Grid",
    "InputError",
    "Order",
    "PyzrlError",
    "Rank",
    "ReadingWarning",
    "Refutation",
    "RuleInfo",
    "Separation",
    "Soundness",
    "Theorem",
    "TimeLimit",
    "TooLarge",
    "Undecided",
    "Value",
    "Verification",
    "audit",
    "certify",
    "check",
    "compare",
    "count",
    "derive",
    "derive_all",
    "extend",
    "facts",
    "formulas",
    "list_rules",
    "order",
    "rank",
    "read_family",
    "read_grid",
    "refute",
    "search",
    "separate",
    "show",
    "soundness",
    "table",
    "theorem",
    "value",
    "verify",
]


def __getattr__(name: str) -> object:
    from importlib import import_module

    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _draw(view: str, subject: object) -> str:
    from pyzrl.render.notebook import VIEWS

    return VIEWS[view](subject)


_display.install(_draw)
