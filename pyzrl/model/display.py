"""How results show themselves in `print` and in a notebook.

The model does not know the renderers. The package's `__init__` hands it one function that does.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

__all__ = ["Listing", "draw", "install"]

T = TypeVar("T")

_artists: list[Callable[[str, object], str]] = []


def install(artist: Callable[[str, object], str]) -> None:
    _artists.append(artist)


def draw(view: str, subject: object) -> str:
    """The subject in one of the views of `render/notebook.py`."""
    return _artists[-1](view, subject)


class Listing(list[T]):
    """A list of results, which a notebook shows as a table."""

    def __init__(self, view: str, results: Iterable[T]) -> None:
        super().__init__(results)
        self._view = view

    def _repr_html_(self) -> str | None:
        return draw(self._view, self) if self else None
