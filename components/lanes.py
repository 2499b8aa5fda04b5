"""Which requests a worker runs first, and which it tells to wait.

Each kind of work has a lane with a few places. There is a thread for every place, so a crowd in one
lane never takes the threads of another.
"""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")

#: The longest that a request queues, in seconds.
PATIENCE = 1.0
#: A lane is crowded for this long after it has turned someone away.
CROWDED_SECONDS = 3
#: Refusals cost time too, so visitors stay away a second longer for each so many a second.
REFUSALS_PER_SECOND = 5
LONGEST_PAUSE = 8

_changed = threading.Condition()


class Full(Exception):
    """The lane has no place for the request just now. The argument is its `pause`."""


@dataclass
class Lane:
    running: int
    waiting: int
    #: How many of the running places close while any lane is crowded.
    spare: int = 0
    #: Nothing starts in this lane while a request runs in one of these.
    behind: tuple["Lane", ...] = ()
    active: int = 0
    _queue: deque[object] = field(default_factory=deque)
    _refusals: deque[float] = field(default_factory=deque)

    @property
    def pause(self) -> int:
        """The seconds for which visitors should stay away, or 0 if it is not crowded."""
        with _changed:
            while self._refusals and self._refusals[0] < time.monotonic() - CROWDED_SECONDS:
                self._refusals.popleft()
            excess = len(self._refusals) // (CROWDED_SECONDS * REFUSALS_PER_SECOND)
            return min(1 + excess, LONGEST_PAUSE) if self._refusals else 0

    @contextmanager
    def turn(self) -> Iterator[None]:
        with _changed:
            if len(self._queue) >= self.waiting or not self._wait():
                self._refusals.append(time.monotonic())
                raise Full(self.pause)
            self.active += 1
        try:
            yield
        finally:
            with _changed:
                self.active -= 1
                _changed.notify_all()

    def run(self, work: Callable[[], T]) -> T:
        """In a crowd, work that comes behind other work also yields the processor to it."""
        return _meek.submit(work).result() if self.behind and _is_crowded() else work()

    def _wait(self) -> bool:
        def may_start() -> bool:
            is_clear = not any(lane.active for lane in self.behind)
            has_room = self.active < self.running - (self.spare if _is_crowded() else 0)
            return self._queue[0] is ticket and has_room and is_clear

        self._queue.append(ticket := object())
        try:
            return _changed.wait_for(may_start, PATIENCE)
        finally:
            self._queue.remove(ticket)
            if self._queue:
                _changed.notify_all()


def _is_crowded() -> bool:
    return any(lane.pause for lane in _LANES)


def _lower_priority() -> None:
    # Only on Linux does this apply to the one thread, and there is no way back up.
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(10)


_meek = ThreadPoolExecutor(4, initializer=_lower_priority)

#: The frames of live runs.
LIVE = Lane(running=16, waiting=16)
#: What a visitor waits for after touching a control.
PROMPT = Lane(running=3, waiting=12)
#: Theory and files, which can take a second and cannot be sliced.
SLOW = Lane(running=2, waiting=6, spare=1, behind=(LIVE,))
#: Slices of histograms, sweeps and figures. A lone visitor may have two cores.
BULK = Lane(running=2, waiting=4, spare=1, behind=(LIVE,))
_LANES = (LIVE, PROMPT, SLOW, BULK)

#: With some to spare for pages, scripts and replies from the cache.
THREADS = 8 + sum(lane.running + lane.waiting for lane in _LANES)
