"""What a worker remembers between requests, within a bound in bytes. No reply depends on it."""

import sys
import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from cachetools import LRUCache

from . import limits

T = TypeVar("T")

_ABSENT = object()


class Cache:
    """The least recently used entries make room for new ones."""

    def __init__(self, most_bytes: int) -> None:
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(most_bytes, lambda e: e[1])
        self._lock = threading.Lock()

    def find(self, key: Hashable, default: Any = None) -> Any:
        with self._lock:
            return self._entries.get(key, (default,))[0]

    def keep(self, key: Hashable, value: Any) -> None:
        # The latest entry always stays, since a request may be about to use it.
        size = min(weigh((key, value)), int(self._entries.maxsize))
        with self._lock:
            self._entries[key] = value, size

    def get(self, key: Hashable, build: Callable[[], T]) -> T:
        value: T = self.find(key, _ABSENT)
        if value is _ABSENT:
            self.keep(key, value := build())
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()


def weigh(root: object) -> int:
    """The bytes that an object keeps alive. What two entries share counts for both."""
    total, seen, waiting = 0, set(), [root]
    while waiting:
        item = waiting.pop()
        if id(item) in seen or callable(item):
            continue
        seen.add(id(item))
        total += sys.getsizeof(item)
        if isinstance(item, np.ndarray):
            waiting.append(item.base)
        elif isinstance(item, tuple | list):
            waiting.extend(item)
        else:
            waiting.extend(list(item.values()) if isinstance(item, dict) else _attributes(item))
    return total


def _attributes(item: object) -> list[object]:
    return [vars(item)] if hasattr(item, "__dict__") else []


#: Scenarios, networks, engines and replies.
shared = Cache(limits.CACHE_BYTES * 3 // 4)
#: Visitors' own networks are kept apart, because losing one costs its owner an upload.
uploaded = Cache(limits.CACHE_BYTES // 4)
