"""Sets and hashes in one signed 64-bit word.

In compiled code a signed sum or difference that overflows is undefined; it does not wrap. So `word - 1` is wrong for
the set that holds only bit 63. Unsigned arithmetic does wrap, and these helpers go through it.
"""

import numpy as np

from pyzrl.runtime.compiled import inline

__all__ = ["without_lowest", "wrapping_sum"]


@inline
def wrapping_sum(a: int, b: int) -> int:
    """The sum modulo 2^64."""
    return int(np.int64(np.uint64(a) + np.uint64(b)))


@inline
def without_lowest(word: int) -> int:
    """The set without its lowest bit."""
    return word & wrapping_sum(word, -1)
