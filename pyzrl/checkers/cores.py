"""How many cores may be used. No verdict depends on this part."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

OWN_GROUPS = Path("/proc/self/cgroup")
ALL_GROUPS = Path("/sys/fs/cgroup")


def core_quotas() -> Iterator[int]:
    """The quotas of this process's control groups and of those above them, rounded up to whole cores."""
    for line in OWN_GROUPS.read_text().splitlines():
        _, controllers, path = line.split(":", 2)
        if controllers == "":  # version 2 of the interface
            roots, files = [ALL_GROUPS], ["cpu.max"]
        elif "cpu" in controllers.split(","):
            roots, files = [ALL_GROUPS / controllers, ALL_GROUPS / "cpu"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        own = Path(path.lstrip("/"))
        for folder in (root / group for root in roots for group in (own, *own.parents)):
            with suppress(OSError, ValueError):  # no such group, or the quota is "max"
                quota, period = map(int, " ".join((folder / name).read_text() for name in files).split())
                if quota > 0 and period > 0:
                    yield -(-quota // period)


def usable_cores() -> int:
    """Those that the process may run on, within the quota of a container or a batch system."""
    limits = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    with suppress(OSError, ValueError):
        limits.extend(core_quotas())
    return min(limits)
