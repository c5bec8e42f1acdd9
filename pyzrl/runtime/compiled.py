"""Compiling with numba. Importing this is slow, so small jobs must not."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import intrinsic
from numpy.typing import NDArray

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


def _compile(function: F, **options: Any) -> F:
    compiled: F
    try:
        compiled = _jit(cache=True, nogil=True, error_model="numpy", **options)(function)
    except RuntimeError:  # there is nowhere to write a cache
        compiled = _jit(nogil=True, error_model="numpy", **options)(function)
    return compiled


def allocating(function: F) -> F:
    """Compile a function on first use, and cache it on disk."""
    return _compile(function)


def kernel(function: F) -> F:
    """The same for a function that makes no array. It counts no references, which are costly in a loop."""
    return _compile(function, _nrt=False)


def inline(function: F) -> F:
    """The same for a small helper of kernels."""
    return _compile(function, _nrt=False, forceinline=True)
