"""Which requests a worker runs first, and which it tells to wait.

Each kind of work has a lane with a few places. There is a thread for every place, so a crowd in one
lane never takes the threads of another.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

#: The longest that a request queues, and how long it is then told to stay away, in seconds.
PATIENCE = RETRY_AFTER = 1

_changed = threading.Condition()


class Full(Exception):
    """The lane has no place for the request just now."""


@dataclass
class Lane:
    running: int
    waiting: int
    #: How many of the running places close while it is crowded.
    spare: int = 0
    #: Nothing starts in this lane while a request runs in one of these.
    behind: tuple["Lane", ...] = ()
    active: int = 0
    _queue: deque[object] = field(default_factory=deque)
    _crowded_until: float = 0

    @property
    def is_crowded(self) -> bool:
        """Whether it has just turned someone away. Those whom it serves should then pause too."""
        return time.monotonic() < self._crowded_until

    @contextmanager
    def turn(self) -> Iterator[None]:
        with _changed:
            if len(self._queue) >= self.waiting or not self._wait():
                self._crowded_until = time.monotonic() + RETRY_AFTER
                raise Full
            self.active += 1
        try:
            yield
        finally:
            with _changed:
                self.active -= 1
                _changed.notify_all()

    def _wait(self) -> bool:
        def may_start() -> bool:
            is_clear = not any(lane.active for lane in self.behind)
            has_room = self.active < self.running - self.spare * self.is_crowded
            return self._queue[0] is ticket and has_room and is_clear

        self._queue.append(ticket := object())
        try:
            return _changed.wait_for(may_start, PATIENCE)
        finally:
            self._queue.remove(ticket)
            if self._queue:
                _changed.notify_all()


#: The frames of live runs.
LIVE = Lane(running=16, waiting=16)
#: What a visitor waits for after touching a control.
PROMPT = Lane(running=3, waiting=12)
#: Theory and files, which can take a second and cannot be sliced.
SLOW = Lane(running=2, waiting=6)
#: Slices of histograms, sweeps and figures. A lone visitor may have two cores.
BULK = Lane(running=2, waiting=4, spare=1, behind=(LIVE,))

#: With some to spare for pages, scripts and replies from the cache.
THREADS = 8 + sum(lane.running + lane.waiting for lane in (LIVE, PROMPT, SLOW, BULK))
