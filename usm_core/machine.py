"""How much of this computer we may use."""

import os
from contextlib import suppress
from pathlib import Path

_ASSUMED_MEMORY = 8 * 2**30


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def memory() -> int:
    """Bytes of memory, or a container's limit if that is lower."""
    total = _ASSUMED_MEMORY
    with suppress(AttributeError, ValueError):
        total = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError, ValueError):
        total = min(total, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return total
