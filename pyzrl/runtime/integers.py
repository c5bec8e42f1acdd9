"""Whole numbers from callers. NumPy's wrap round in silence, so each becomes a Python int on the way in."""

from collections.abc import Callable
from functools import wraps
from operator import index
from typing import Any, TypeVar, cast

from pyzrl.runtime.errors import InputError

__all__ = ["taking_integers", "whole"]

F = TypeVar("F", bound=Callable[..., Any])


def whole(number: Any, name: str) -> int:
    """A Python int from any type of integer, or from a float that is exactly one.

    >>> whole(12.0, "rows")
    12
    """
    if isinstance(number, float) and number.is_integer() and abs(number) <= 2**53:
        return int(number)
    if not type(number).__name__.startswith("bool"):
        try:
            return int(index(number))
        except TypeError:
            pass
    raise InputError(f"{name} must be a whole number, not {number!r}")


def taking_integers(function: F) -> F:
    """Pass each argument that is annotated `int` or `int | None` through `whole`."""
    hints = function.__annotations__
    required = {name for name, hint in hints.items() if hint in (int, "int")}
    optional = {name for name, hint in hints.items() if hint in (int | None, "int | None")}
    positional = function.__code__.co_varnames[: function.__code__.co_argcount]

    def converted(name: str, given: Any) -> Any:
        return whole(given, name) if name in required or (name in optional and given is not None) else given

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        leading = [converted(name, given) for name, given in zip(positional, arguments, strict=False)]
        named = {name: converted(name, given) for name, given in keywords.items()}
        return function(*leading, *arguments[len(positional) :], **named)

    return cast(F, call)
