"""How results show themselves in `print` and in a notebook.

The model does not know the renderers. The package's `__init__` hands it one function that does.
"""

from collections.abc import Callable

__all__ = ["draw", "install"]

_artists: list[Callable[[str, object], str]] = []


def install(artist: Callable[[str, object], str]) -> None:
    _artists.append(artist)


def draw(view: str, subject: object) -> str:
    """The subject in one of the views of `render/notebook.py`."""
    return _artists[-1](view, subject)
