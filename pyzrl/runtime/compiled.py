"""Compiling with numba. Importing this is slow, so small jobs must not."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, update_wrapper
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
from pyzrl.runtime.notes import tell
from pyzrl.runtime.pipeline import InnerCompiler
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


_WORTH_A_WORD = 1.0  # seconds
_FIRST_TIME = "compiling to machine code, for some seconds; later runs take it from a cache"
_EVERY_TIME = "compiling to machine code, as every run must until NUMBA_CACHE_DIR names a folder that can be written"


class _Timing(event.Listener):
    """Tells the clocks when a function is compiled. Loading one from the cache is no such event."""

    def on_start(self, event: Any) -> None:
        compiling.begin()

    def on_end(self, event: Any) -> None:
        compiling.end()


class _Interrupting(event.Listener):
    """Between two of the compiler's passes is where it can be stopped, and where the user is told of it."""

    has_told = False

    def on_start(self, event: Any) -> None:
        abandon_if_late()
        if compiling.seconds > _WORTH_A_WORD and not self.has_told:
            self.has_told = True
            tell(_EVERY_TIME if _Cache.is_missing else _FIRST_TIME)

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _Timing())  # type: ignore[no-untyped-call]
event.register("numba:run_pass", _Interrupting())  # type: ignore[no-untyped-call]


class _Cache(FunctionCache):
    """numba's cache on disk, which is only ever a help: what cannot be read is compiled, and need not be saved.

    numba looks only at the date and size of a function's own file, and so misses a change to a helper in another.
    Here the key is the text of that file and of all that it imports. The folder is NUMBA_CACHE_DIR, or else the
    package's own, or else the user's cache folder: the first that can be written.
    """

    is_missing = False

    def __init__(self, function: Callable[..., Any], digest: str, suffix: str) -> None:
        super().__init__(function)  # type: ignore[no-untyped-call]
        # The digest is in the names too: a save that is cut short must not leave a new index over old code.
        name = f"{self._impl.filename_base}.{digest[:16]}{suffix}"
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


class _Compiled:
    """A function that is compiled in one way for calls from Python, and in another for calls from compiled code.

    The code that unpacks Python's arguments is often longer than the function, and most functions never need it.
    """

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options
        # Now, for the files may be replaced while the process runs.
        self._digest = digest_with_imports(Path(function.__code__.co_filename).resolve())

    def _dispatcher(self, suffix: str, **options: Any) -> Any:
        jit = _jit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **self._options, **options)
        dispatcher = jit(self._function)
        try:
            dispatcher._cache = _Cache(self._function, self._digest, suffix)
        except (RuntimeError, OSError):  # there is nowhere to keep one
            _Cache.is_missing = True
        return dispatcher

    @cached_property
    def from_python(self) -> Any:
        return self._dispatcher("")

    def __call__(self, *arguments: Any) -> Any:
        return self.from_python(*arguments)

    @cached_property
    def _from_compiled(self) -> Any:
        dispatcher = self._dispatcher(".inner", no_cpython_wrapper=True, pipeline_class=InnerCompiler)
        template = dispatcher.get_call_template
        # Otherwise numba compiles the function again for each constant that it is called with.
        dispatcher.get_call_template = lambda types, named: template(tuple(map(numba.types.unliteral, types)), named)
        return dispatcher

    @property
    def _numba_type_(self) -> Any:
        """This is how numba asks what a global name stands for."""
        return self._from_compiled._numba_type_


def _compile(function: F, **options: Any) -> F:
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
