"""Which requests a worker runs first, and which it tells to wait.

Each kind of work has a queue with a few places. There is a thread for every place, so a crowd in
one queue never takes the threads of another.
"""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import copy_context
from dataclasses import dataclass, field
from typing import TypeVar

from usm_core.support import machine

T = TypeVar("T")

#: The longest that a request waits in a queue, in seconds.
PATIENCE = 1.0
#: A queue counts as crowded for this long after it has refused a request.
CROWDED_SECONDS = 3
#: Refusals cost time too, so clients are told to wait a second longer for each so many a second.
REFUSALS_PER_SECOND = 5
LONGEST_PAUSE = 8
#: A queue that runs this many requests at once is at a peak, which is taken to last this long.
PEAK_REQUESTS, PEAK_SECONDS = 4, 0.3

_lock = threading.RLock()


class Full(Exception):
    """The queue has no place for the request just now. The argument is its `pause`."""


@dataclass(eq=False)
class Queue:
    most_running: int
    most_waiting: int
    #: How many fewer may run while any queue is crowded.
    fewer_in_a_crowd: int = 0
    #: Nothing starts here while one of these is running a request, or is at a peak.
    yields_to: tuple["Queue", ...] = ()
    #: Whether its work gets a lower priority in a crowd. That suits only work that releases the
    #: GIL: a thread that holds it while it waits for a core stalls all the others.
    low_priority: bool = False
    active: int = 0
    _peak_until: float = 0
    _waiting: deque[threading.Condition] = field(default_factory=deque)
    _refusals: deque[float] = field(default_factory=deque)

    @property
    def pause(self) -> int:
        """The seconds for which clients should wait, or 0 if it is not crowded."""
        with _lock:
            while self._refusals and self._refusals[0] < time.monotonic() - CROWDED_SECONDS:
                self._refusals.popleft()
            excess = len(self._refusals) // (CROWDED_SECONDS * REFUSALS_PER_SECOND)
            return min(1 + excess, LONGEST_PAUSE) if self._refusals else 0

    @contextmanager
    def turn(self) -> Iterator[None]:
        with _lock:
            if len(self._waiting) >= self.most_waiting or not self._wait():
                self._refusals.append(time.monotonic())
                raise Full(self.pause)
            self.active += 1
            if self.active >= PEAK_REQUESTS:
                self._peak_until = time.monotonic() + PEAK_SECONDS
        try:
            yield
        finally:
            with _lock:
                self.active -= 1
                for queue in (self, *_QUEUES):
                    queue._wake_first()

    def run(self, work: Callable[[], T]) -> T:
        if self.low_priority and _is_crowded():
            # The copied context carries Flask's request to the other thread.
            return _low_priority_threads.submit(copy_context().run, work).result()
        return work()

    def _wait(self) -> bool:
        self._waiting.append(ticket := threading.Condition(_lock))
        try:
            return ticket.wait_for(lambda: self._waiting[0] is ticket and self._is_open(), PATIENCE)
        finally:
            self._waiting.remove(ticket)
            self._wake_first()

    def _wake_first(self) -> None:
        if self._waiting and self._is_open():
            self._waiting[0].notify()

    def _is_open(self) -> bool:
        if any(other.active or other._peak_until > time.monotonic() for other in self.yields_to):
            return False
        fewer = self.fewer_in_a_crowd if self.fewer_in_a_crowd and _is_crowded() else 0
        return self.active < self.most_running - fewer


def _is_crowded() -> bool:
    return any(queue.pause for queue in _QUEUES)


def _lower_priority() -> None:
    # Only on Linux does this apply to the one thread. A thread cannot raise its priority again.
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(5)


_low_priority_threads = ThreadPoolExecutor(2, initializer=_lower_priority)

#: The frames of live runs.
LIVE = Queue(most_running=16, most_waiting=16)
#: What a visitor waits for after touching a control.
INTERACTIVE = Queue(most_running=3, most_waiting=12)
#: Theory and files, which can take a second and cannot be cut into steps.
SLOW = Queue(most_running=2, most_waiting=6, fewer_in_a_crowd=1, yields_to=(LIVE,))
#: Steps of histograms, sweeps and figures.
BULK = Queue(
    most_running=2, most_waiting=4, fewer_in_a_crowd=1, yields_to=(LIVE,), low_priority=True
)
_QUEUES = (LIVE, INTERACTIVE, SLOW, BULK)

#: With some to spare for pages, scripts and replies from the cache.
THREADS = 8 + sum(queue.most_running + queue.most_waiting for queue in _QUEUES)


def cores_for_bulk() -> int:
    """How many cores a step of bulk work may use: two if no other visitor needs the server."""
    is_alone = BULK.active <= 1 and not LIVE.active and not _is_crowded()
    return min(2, machine.cores()) if is_alone else 1


def side_by_side(jobs: Sequence[Callable[[], T]]) -> list[T]:
    """Run each job on a thread of its own, the first on this one."""
    with ThreadPoolExecutor(max(1, len(jobs))) as pool:
        others = [pool.submit(job) for job in jobs[1:]]
        return [job() for job in jobs[:1]] + [other.result() for other in others]
