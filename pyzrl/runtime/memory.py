"""How much memory a job may take: what is free, within `ulimit -v` and the control groups of Slurm or a container."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

__all__ = ["available", "memory_refusal"]

_MEMBERSHIP, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")
# For each version of the interface: the limit, the usage, and the cache that the kernel would give back.
_VERSION_1 = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")
_VERSION_2 = ("memory.max", "memory.current", "inactive_file")


def _room_in(folder: Path, limit: str, usage: str, cache: str) -> int | None:
    try:
        room = int((folder / limit).read_text())
    except (OSError, ValueError):  # no such group, or no limit
        return None
    with suppress(OSError, ValueError):
        room -= int((folder / usage).read_text())
        room += int(dict(map(str.split, (folder / "memory.stat").read_text().splitlines())).get(cache, 0))
    return room


def _room_in_groups() -> Iterator[int]:
    """A limit may be set on this process's own group or on any above it."""
    try:
        lines = _MEMBERSHIP.read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            root, files = (_GROUPS / "memory", _VERSION_1) if controllers else (_GROUPS, _VERSION_2)
            own = Path(path.lstrip("/"))
            rooms = (_room_in(root / group, *files) for group in (own, *own.parents))
            yield from (room for room in rooms if room is not None)


def available() -> float:
    """The bytes that this process can still have."""
    import psutil

    me = psutil.Process()
    limits = [psutil.virtual_memory().available, *_room_in_groups()]
    if hasattr(psutil, "RLIMIT_AS") and (most := me.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        limits.append(most - me.memory_info().vms)
    return max(0, min(limits))


def memory_refusal(needed: float) -> str | None:
    """Why this many bytes cannot be had, if they cannot."""
    if needed < 1 << 26:
        return None
    room = available()
    if needed <= room:
        return None
    return f"it needs about {needed / 1e9:.2g} GB of memory, and {room / 1e9:.2g} GB are available"
