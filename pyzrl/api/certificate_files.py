"""Where the certificate of a value goes, and what the user is told of it."""

import os
from contextlib import AbstractContextManager, nullcontext

from pyzrl.results.verification import Verification
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell
from pyzrl.runtime.streams import is_null_device, ordinary_file_for

__all__ = ["place_for_exclusion", "tell_replayed"]


def place_for_exclusion(certificate: StrPath | None) -> AbstractContextManager[StrPath | None]:
    """An ordinary file; or the null device, since an exclusion may be too large for any."""
    if certificate is None or is_null_device(certificate):
        return nullcontext(certificate)
    return ordinary_file_for(certificate)


def tell_replayed(certificate: StrPath | None, proved: Verification | None) -> None:
    if certificate is None or proved is None:
        return
    if is_null_device(certificate):
        tell(f"the checker has replayed the certificate, which is not kept: {proved.statement}")
    else:
        tell(f"wrote {os.fspath(certificate)}, and the checker has replayed it: {proved.statement}")
