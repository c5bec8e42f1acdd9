"""Compiling with numba. Importing this is slow, so small jobs must not."""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np
from numba import typeof, types
from numba.extending import intrinsic, typeof_impl
from numpy.typing import NDArray

from pyzrl.runtime.compile_time import abandon_if_late, compiling
from pyzrl.runtime.notes import tell
from pyzrl.runtime.numba_internals import dispatcher, inner_dispatcher, listen, load_without_blas, use_strict_cache
from pyzrl.runtime.sources import digest_with_imports

__all__ = ["Array", "allocating", "count_bits", "inline", "kernel", "lowest_bit", "unsigned"]

load_without_blas()

Array = NDArray[Any]
F = TypeVar("F", bound=Callable[..., Any])

#: An index that is cast to this skips numba's test for a negative one.
unsigned: Callable[[Any], Any] = np.uint64


def _count_bits(context: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


def _lowest_bit(context: Any, word: Any) -> Any:
    """Of 0 it is the width of the word."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return word(word), generate


count_bits = cast(Callable[[Any], int], intrinsic(_count_bits))
lowest_bit = cast(Callable[[Any], int], intrinsic(_lowest_bit))


_WORTH_A_WORD = 1.0  # seconds
_FIRST_TIME = "compiling to machine code, for some seconds; later runs take it from a cache"
_EVERY_TIME = "compiling to machine code, as every run must until NUMBA_CACHE_DIR names a folder that can be written"


class _Notice:
    """Tells the user, once, why the run is slow."""

    has_told = False
    is_cache_missing = False

    def between_passes(self) -> None:
        """This is also where the compiler can be stopped."""
        abandon_if_late()
        if compiling.seconds > _WORTH_A_WORD and not self.has_told:
            self.has_told = True
            tell(_EVERY_TIME if self.is_cache_missing else _FIRST_TIME)


_notice = _Notice()
listen("numba:compile", compiling.begin, compiling.end)  # loading a function from the cache is no such event
listen("numba:run_pass", _notice.between_passes)


class _Compiled:
    """A function that is compiled in one way for calls from Python, and in another for calls from compiled code.

    The code that unpacks Python's arguments is often longer than the function, and most functions never need it.
    The cache is keyed on the text of the function's file and of all that it imports. Its folder is NUMBA_CACHE_DIR, or
    else the package's own, or else the user's cache folder: the first that can be written.
    """

    def __init__(self, function: Callable[..., Any], options: dict[str, bool]) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options | {"no_cfunc_wrapper": True}
        # Now, for the files may be replaced while the process runs.
        self._digest = digest_with_imports(Path(function.__code__.co_filename).resolve())

    def _cached(self, compiled: Any, suffix: str) -> Any:
        try:
            return compiled if use_strict_cache(compiled, self._function, self._digest, suffix) else self._ordinary
        except (RuntimeError, OSError):  # there is nowhere to keep a cache
            _notice.is_cache_missing = True
            return compiled

    @cached_property
    def _ordinary(self) -> Any:
        """numba's ordinary cache cannot tell the two ways apart, so with it one serves for both."""
        return dispatcher(self._function, self._options, cache=True)

    @cached_property
    def from_python(self) -> Any:
        return self._cached(dispatcher(self._function, self._options), "")

    def __call__(self, *arguments: Any) -> Any:
        return self.from_python(*arguments)

    @cached_property
    def from_compiled(self) -> Any:
        return self._cached(inner_dispatcher(self._function, self._options), ".inner")


# This is how numba asks what a global name stands for.
typeof_impl.register(_Compiled, lambda compiled, _: typeof(compiled.from_compiled))  # type: ignore[no-untyped-call]


def _compile(function: F, **options: bool) -> F:
    return cast(F, _Compiled(function, options))


def allocating(function: F) -> F:
    """Compile a function on first use, and cache it on disk."""
    return _compile(function)


def kernel(function: F) -> F:
    """The same for a function that makes no array. It counts no references, which are costly in a loop."""
    return _compile(function, _nrt=False)


def inline(function: F) -> F:
    """The same for a small helper of kernels."""
    return _compile(function, _nrt=False, forceinline=True)
