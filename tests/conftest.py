import gc
import signal
from itertools import count

import pytest

_TESTS = count()

# Proofs and the compiler make millions of small objects. As on the command line, they are seldom collected.
gc.set_threshold(200_000)

# A background job of a script starts with SIGINT ignored. The commands that tests interrupt would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    """No test sees the proofs of rule files that the user, or another test, has cached."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / f"cache-{next(_TESTS)}"))
