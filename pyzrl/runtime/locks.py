"""Keep a second run away from the file or folder that a run is working on."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from pyzrl.runtime.errors import InputError
from pyzrl.runtime.files import StrPath
from pyzrl.runtime.notes import tell

__all__ = ["lock", "locked_folder"]


def lock(descriptor: int, path: StrPath, what: str) -> None:
    """Lock what is open there, until it is closed or the process ends in any way. Only POSIX has such locks."""
    if os.name != "posix":
        return
    import fcntl

    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"{path}: another run is using this {what}") from None
    except OSError as error:  # some network file systems
        tell(f"{path}: cannot be locked ({error.strerror}), so start no second run on this {what}")


@contextmanager
def locked_folder(path: StrPath) -> Iterator[None]:
    """It is made if it is missing. The lock is on the folder itself, so that a killed run leaves no file behind."""
    with ExitStack() as held:
        try:
            Path(path).mkdir(parents=True, exist_ok=True)
            if os.name == "posix":
                descriptor = os.open(Path(path), os.O_RDONLY)
                held.callback(os.close, descriptor)
                lock(descriptor, path, "folder")
        except OSError as error:
            raise InputError(f"{path}: cannot be used as a folder: {error.strerror}") from None
        yield
