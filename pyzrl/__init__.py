"""Shortest proofs, certificates and searches for recursive-line Zarankiewicz numbers.

Each command is a function here that returns data and prints nothing. The names in `__all__` are the
public interface; the modules behind them are not. A name is imported when it is first used.
"""

__version__ = "0.1.0"

TYPE_CHECKING = False  # true for type checkers; importing typing here would slow down every command
if TYPE_CHECKING:
    from pyzrl.certifying import Verification, certify, verify
    from pyzrl.checking import Check, check
    from pyzrl.comparing import Comparison, RuleInfo, compare, list_rules
    from pyzrl.deriving import derive, derive_all
    from pyzrl.errors import Disagreement, InputError, PyzrlError, TimeLimit, TooLarge
    from pyzrl.formats import read_grid
    from pyzrl.grid import Grid
    from pyzrl.paper import Audit, audit
    from pyzrl.proofs.derivation import Derivation
    from pyzrl.searching import Count, Value, count, search, value
    from pyzrl.separating import Separation, separate
    from pyzrl.showing import facts, show
    from pyzrl.tabulating import Entry, table

_HOMES = {
    "certifying": "Verification certify verify",
    "checking": "Check check",
    "comparing": "Comparison RuleInfo compare list_rules",
    "deriving": "derive derive_all",
    "errors": "Disagreement InputError PyzrlError TimeLimit TooLarge",
    "formats": "read_grid",
    "grid": "Grid",
    "paper": "Audit audit",
    "proofs.derivation": "Derivation",
    "searching": "Count Value count search value",
    "separating": "Separation separate",
    "showing": "facts show",
    "tabulating": "Entry table",
}

__all__ = [
    "Audit",
    "Check",
    "Comparison",
    "Count",
    "Derivation",
    "Disagreement",
    "Entry",
    "Grid",
    "InputError",
    "PyzrlError",
    "RuleInfo",
    "Separation",
    "TimeLimit",
    "TooLarge",
    "Value",
    "Verification",
    "audit",
    "certify",
    "check",
    "compare",
    "count",
    "derive",
    "derive_all",
    "facts",
    "list_rules",
    "read_grid",
    "search",
    "separate",
    "show",
    "table",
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
