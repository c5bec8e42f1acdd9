"""Compiling with numba. Importing this is slow, so small jobs must not."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

from pyzrl.runtime.compile_time import abandon_if_late, compiling
from pyzrl.runtime.sources import digest_with_imports

__all__ = ["Array", "allocating", "count_bits", "inline", "kernel", "lowest_bit", "unsigned"]

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

#: An index that is cast to this skips numba's test for a negative one.
unsigned: Callable[[Any], Any] = np.uint64
lowest_bit = cast(Callable[[Any], int], trailing_zeros)
_jit: Callable[..., Callable[[Any], Any]] = numba.njit


def _count_bits(context: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


count_bits = cast(Callable[[Any], int], intrinsic(_count_bits))


class _Timing(event.Listener):
    """Tells the clocks when a function is compiled. Loading one from the cache is no such event."""

    def on_start(self, event: Any) -> None:
        compiling.begin()

    def on_end(self, event: Any) -> None:
        compiling.end()


class _Interrupting(event.Listener):
    """Between two of the compiler's passes is where it can be stopped."""

    def on_start(self, event: Any) -> None:
        abandon_if_late()

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Timing())  # type: ignore[no-untyped-call]
event.register("numba:run_pass", _Interrupting())  # type: ignore[no-untyped-call]


class _Cache(FunctionCache):
    """numba's cache on disk, which is only ever a help: what cannot be read is compiled, and need not be saved.

    numba looks only at the date and size of a function's own file, and so misses a change to a helper in another.
    Here the key is the text of that file and of all that it imports.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        digest = digest_with_imports(Path(function.__code__.co_filename).resolve())
        # The digest is in the names too: a save that is cut short must not leave a new index over old code.
        name = f"{self._impl.filename_base}.{digest[:16]}"
        self._cache_file = IndexDataCacheFile(self.cache_path, name, digest)  # type: ignore[no-untyped-call]

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)  # type: ignore[no-untyped-call]
        except Exception:  # a damaged pickle fails in many ways
            with suppress(OSError):
                self.flush()  # type: ignore[no-untyped-call]
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)  # type: ignore[no-untyped-call]


def _compile(function: F, **options: Any) -> F:
    compiled = _jit(nogil=True, error_model="numpy", **options)(function)
    with suppress(RuntimeError, OSError):  # there is nowhere to keep a cache
        compiled._cache = _Cache(function)
    return cast(F, compiled)


def allocating(function: F) -> F:
    """Compile a function on first use, and cache it on disk."""
    return _compile(function)


def kernel(function: F) -> F:
    """The same for a function that makes no array. It counts no references, which are costly in a loop."""
    return _compile(function, _nrt=False)


def inline(function: F) -> F:
    """The same for a small helper of kernels."""
    return _compile(function, _nrt=False, forceinline=True)
