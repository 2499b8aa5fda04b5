"""A sweep's task, and the local threads that compute it."""

import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import lru_cache
from typing import NamedTuple, Protocol

from ... import engines
from ...engines import Engine
from ...networks import Network, generate
from ...scenario import Scenario, family_parameters
from ...support.arrays import Floats
from .following import follow, new_tally

# Neighbouring cells mostly share their network, which can take longer to build than their engines.
_generate = lru_cache(2)(generate)


@lru_cache(4)
def engine_of(cell: Scenario) -> Engine:
    if isinstance(cell.network, Network):
        return engines.create(cell, cell.network)
    return engines.create(cell, _generate(cell.network, family_parameters(cell), cell.seed))


class Task(NamedTuple):
    cell: Scenario
    replicas: range
    every_update: bool


def measure(task: Task, cancelled: threading.Event | None = None) -> Floats:
    """The tallies of these runs. They depend on nothing else, so any machine can compute them."""
    cell, replicas, every_update = task
    engine, tally = engine_of(cell), new_tally(len(replicas))
    start = engine.start(replicas)
    follow(engine, start, cell.T, tally, every_update=every_update, cancelled=cancelled)
    return tally


class Workers(Protocol):
    #: How many submitted tasks keep them busy.
    capacity: int

    def submit(self, task: Task) -> Future[Floats]: ...

    def result(self, future: Future[Floats]) -> Floats: ...

    def check(self) -> None:
        """Called while tasks are awaited. Raises ScenarioError if waiting is in vain."""


class _Threads:
    def __init__(self, pool: ThreadPoolExecutor, threads: int) -> None:
        self.pool, self.capacity, self.cancelled = pool, 2 * threads, threading.Event()

    def submit(self, task: Task) -> Future[Floats]:
        return self.pool.submit(measure, task, self.cancelled)

    def result(self, future: Future[Floats]) -> Floats:
        return future.result()

    def check(self) -> None:
        """Nothing to check: unlike a cluster's workers, local threads cannot be lost."""


@contextmanager
def local(threads: int) -> Iterator[Workers]:
    with ThreadPoolExecutor(threads) as pool:
        workers = _Threads(pool, threads)
        try:
            yield workers
        finally:
            workers.cancelled.set()
