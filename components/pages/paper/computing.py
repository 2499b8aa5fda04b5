"""The paper's figures, computed a step at a time and kept for all visitors.

They have one seed, so this is a cache of a fixed size, and no visitor's state.
"""

import random
import threading
import time
from functools import cache
from hashlib import sha256

import numpy as np

from usm_core.experiments.paper import FIGURES, SEED
from usm_core.experiments.paper.figure import Report
from usm_core.support.arrays import Floats

from .shelf import Shelf, open_shelf

#: A step goes on to further tasks until it has taken this long.
STEP_SECONDS = 0.2
#: How long a step waits for another visitor's.
WAIT_SECONDS = 0.3

#: Nobody asked for this work, so a worker gives it one core however many visitors wait for it.
_working = threading.Lock()


class Computation:
    def __init__(self, name: str, shelf: Shelf) -> None:
        self.figure, self.shelf = FIGURES[name], shelf
        self.tasks = self.figure.tasks(SEED)
        self.report: Report | None = None
        self._parts: dict[int, Floats] = {}
        # A task's number means something only among these very tasks.
        plan = repr([(task.key, task.shape) for task in self.tasks])
        self._label = f"{name}-{sha256(plan.encode()).hexdigest()[:8]}"

    @property
    def share_done(self) -> float:
        return 1.0 if self.report else len(self._parts) / (len(self.tasks) + 1)

    def step(self) -> None:
        """Less than a second of work toward `report`."""
        if self.report or not _working.acquire(timeout=WAIT_SECONDS):
            return
        try:
            if not self.report:
                self._work()
        finally:
            _working.release()

    def _work(self) -> None:
        deadline, numbers = time.monotonic() + STEP_SECONDS, range(len(self.tasks))
        missing = [n for n in numbers if n not in self._parts and not self._load(n)]
        if not missing:
            parts = [self._parts[number] for number in numbers]
            self.report, self._parts = self.figure.report(self.tasks, parts, SEED), {}
        # Workers that took the tasks in the same order would each compute them all.
        random.shuffle(missing)
        for number in missing:
            self._parts[number] = np.ascontiguousarray(self.tasks[number].run())
            self.shelf.save(f"{self._label}-{number}", self._parts[number])
            if time.monotonic() > deadline:
                break

    def _load(self, number: int) -> bool:
        part = self.shelf.load(f"{self._label}-{number}", self.tasks[number].shape)
        if part is not None:
            self._parts[number] = part
        return part is not None


@cache
def computation_of(name: str) -> Computation:
    return Computation(name, open_shelf())
