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
#: With this many requests running at once a lane is pressed, and stays so for this long.
PRESSED_AT, PRESSED_SECONDS = 4, 0.3

_lock = threading.RLock()


class Full(Exception):
    """The lane has no place for the request just now. The argument is its `pause`."""


@dataclass
class Lane:
    running: int
    waiting: int
    #: How many of the running places close while any lane is crowded.
    spare: int = 0
    #: Nothing starts in this lane while one of these is running a request, or is pressed.
    behind: tuple["Lane", ...] = ()
    #: Whether its work gets a lower priority in a crowd. That suits only work that releases the
    #: interpreter: a thread that holds it while it waits for a core stalls all the others.
    is_meek: bool = False
    active: int = 0
    _pressed_until: float = 0
    _queue: deque[threading.Condition] = field(default_factory=deque)
    _refusals: deque[float] = field(default_factory=deque)

    @property
    def pause(self) -> int:
        """The seconds for which visitors should stay away, or 0 if it is not crowded."""
        with _lock:
            while self._refusals and self._refusals[0] < time.monotonic() - CROWDED_SECONDS:
                self._refusals.popleft()
            excess = len(self._refusals) // (CROWDED_SECONDS * REFUSALS_PER_SECOND)
            return min(1 + excess, LONGEST_PAUSE) if self._refusals else 0

    @contextmanager
    def turn(self) -> Iterator[None]:
        with _lock:
            if len(self._queue) >= self.waiting or not self._wait():
                self._refusals.append(time.monotonic())
                raise Full(self.pause)
            self.active += 1
            if self.active >= PRESSED_AT:
                self._pressed_until = time.monotonic() + PRESSED_SECONDS
        try:
            yield
        finally:
            with _lock:
                self.active -= 1
                for lane in (self, *_LANES):
                    lane._call_next()

    def run(self, work: Callable[[], T]) -> T:
        return _meek.submit(work).result() if self.is_meek and _is_crowded() else work()

    def _wait(self) -> bool:
        self._queue.append(ticket := threading.Condition(_lock))
        try:
            return ticket.wait_for(lambda: self._queue[0] is ticket and self._is_open(), PATIENCE)
        finally:
            self._queue.remove(ticket)
            self._call_next()

    def _call_next(self) -> None:
        if self._queue and self._is_open():
            self._queue[0].notify()

    def _is_open(self) -> bool:
        if any(lane.active or lane._pressed_until > time.monotonic() for lane in self.behind):
            return False
        return self.active < self.running - (self.spare if self.spare and _is_crowded() else 0)


def _is_crowded() -> bool:
    return any(lane.pause for lane in _LANES)


def _lower_priority() -> None:
    # Only on Linux does this apply to the one thread, and there is no way back up.
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(5)


_meek = ThreadPoolExecutor(2, initializer=_lower_priority)

#: The frames of live runs.
LIVE = Lane(running=16, waiting=16)
#: What a visitor waits for after touching a control.
PROMPT = Lane(running=3, waiting=12)
#: Theory and files, which can take a second and cannot be sliced.
SLOW = Lane(running=2, waiting=6, spare=1, behind=(LIVE,))
#: Slices of histograms, sweeps and figures. A lone visitor may have two cores.
BULK = Lane(running=2, waiting=4, spare=1, behind=(LIVE,), is_meek=True)
_LANES = (LIVE, PROMPT, SLOW, BULK)

#: With some to spare for pages, scripts and replies from the cache.
THREADS = 8 + sum(lane.running + lane.waiting for lane in _LANES)
