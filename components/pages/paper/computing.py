"""The paper's figures, computed a step at a time and kept for all of this worker's visitors.

They have one seed, so this is a cache of a fixed size, and no visitor's state.
"""

import threading
from functools import cache, partial

from usm_core.experiments.paper import FIGURES, SEED
from usm_core.experiments.paper.figure import Report
from usm_core.support.arrays import Floats

from ...server import admission

#: How long a step waits when other visitors' steps have taken all the remaining tasks.
WAIT_SECONDS = 0.3


class Computation:
    def __init__(self, name: str) -> None:
        self.figure = FIGURES[name]
        self.tasks = self.figure.tasks(SEED)
        self.report: Report | None = None
        self._parts: dict[int, Floats] = {}
        self._running: set[int] = set()
        self._changed = threading.Condition()

    @property
    def share_done(self) -> float:
        return 1.0 if self.report else len(self._parts) / (len(self.tasks) + 1)

    def step(self) -> None:
        """Less than a second of work toward `report`."""
        with self._changed:
            if self.report:
                return
            if len(self._parts) == len(self.tasks):
                parts = [self._parts[number] for number in range(len(self.tasks))]
                self.report, self._parts = self.figure.report(self.tasks, parts, SEED), {}
                return
            taken = self._parts.keys() | self._running
            numbers = [n for n in range(len(self.tasks)) if n not in taken]
            numbers = numbers[: admission.cores_for_bulk()]
            self._running.update(numbers)
            if not numbers:
                self._changed.wait(WAIT_SECONDS)
        admission.side_by_side([partial(self._run, number) for number in numbers])

    def _run(self, number: int) -> None:
        try:
            self._parts[number] = self.tasks[number].run()
        finally:
            with self._changed:
                self._running.discard(number)
                self._changed.notify_all()


computation_of = cache(Computation)
