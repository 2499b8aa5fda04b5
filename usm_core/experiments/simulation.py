"""The one driver loop: a scenario in, a result out, on all cores."""

import math
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from numbers import Integral
from typing import get_args

import numpy as np

from .. import engines
from ..engines import Engine, Frames, Record, State
from ..engines.engine import clip_notices
from ..scenario import Scenario, network_of, seeded
from ..support import machine
from ..support.arrays import Ints
from ..support.errors import ScenarioError, quote
from .result import Result

Progress = Callable[[int, int], None]

#: Compiled code cannot be interrupted, so it runs in slices about this long and this large.
SLICE_SECONDS, SLICE_NUMBERS = 0.05, 2**19
DEFAULT_ROWS = 1000


def simulate(
    scenario: Scenario,
    *,
    record: Record = "population",
    every: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Result:
    """Run a scenario.

    None of the options changes a number: the seed alone fixes the run. A scenario without a seed
    is given one, which `Result.scenario` reports.

    Parameters
    ----------
    scenario
        What to run.
    record
        Whose beliefs to keep: ``population`` for its mean, ``classes`` for each class's mean, or
        ``agents`` for every speaker's.
    every
        Updates between records; by default about a thousand are kept. t = 0 and t = T always are.
    threads
        How many replicas run at once; by default one per core.
    progress
        Called now and then with the updates done and the updates in all, over all replicas.

    Returns
    -------
    Result
        The beliefs by replica, time, unit and variant, with `to_frame()` and `plot()`.

    Raises
    ------
    ScenarioError
        If the engine does not cover the scenario, or the output would not fit in memory.

    References
    ----------
    J. Michaud, "Continuous Time Limits of the Utterance Selection Model", preprint.

    Examples
    --------
    >>> from usm_core import Scenario, simulate
    >>> result = simulate(Scenario(network="star", N=100, h=0.1, T=50, seed=1), every=25)
    >>> result.to_frame()["t"].tolist()
    [0, 25, 50]
    """
    if not isinstance(scenario, Scenario):
        raise TypeError(
            f"simulate takes a Scenario, such as Scenario(N=100), not {quote(scenario)}."
        )
    if record not in get_args(Record):
        raise ScenarioError(
            f"record must be one of {', '.join(get_args(Record))}, but is {quote(record)}."
        )
    every = count_option("every", every, default_every(scenario.T))
    threads = count_option("threads", threads, machine.cores())
    scenario = seeded(scenario)
    engine = engines.create(scenario, network_of(scenario))
    units = engine.units(record)
    records = -(-scenario.T // every) + 1
    _check_memory(engine, records, len(units), min(threads, scenario.replicas))
    times = recorded_times(scenario.T, every)

    for warning in engine.warnings:
        warnings.warn(warning, stacklevel=2)
    run = _Run(engine, record, times)
    run.on_threads(threads, progress)
    notices = engine.notices + clip_notices(run.clips)
    return Result(scenario, times, units, run.x, run.clips, notices)


def count_option(name: str, value: int | None, default: int) -> int:
    if value is None:
        return default
    if not isinstance(value, Integral) or value < 1:
        raise ScenarioError(f"{name} must be a whole number, 1 or more, but is {quote(value)}.")
    return int(value)


def _check_memory(engine: Engine, records: int, units: int, threads: int) -> None:
    scenario = engine.scenario
    rows = scenario.replicas * records * units
    needed = 8 * (records + scenario.V * rows + 3 * threads * engine.batch_size * engine.state_size)
    if needed > (allowed := machine.memory() // 2):
        raise ScenarioError(
            f"Recording {rows:,} rows of {scenario.V} variants needs {needed / 1e9:,.1f} GB, and "
            f"the limit is half of this machine's memory, {allowed / 1e9:,.1f} GB. "
            "Record less often (every), fewer units (record), or fewer replicas."
        )


class _Run:
    """The output of one simulation, and the threads that fill it."""

    def __init__(self, engine: Engine, record: Record, times: Ints) -> None:
        self.engine, self.record, self.times = engine, record, times
        scenario = engine.scenario
        self.x = np.empty((scenario.replicas, len(times), len(engine.units(record)), scenario.V))
        self.clips = self.done = self.next_replica = 0
        self.lock, self.cancelled = threading.Lock(), threading.Event()

    def on_threads(self, threads: int, progress: Progress | None) -> None:
        scenario = self.engine.scenario
        threads = min(threads, scenario.replicas, 256)
        batch_size = self.engine.batch_size
        whole_runs = min(
            SLICE_SECONDS / (self.engine.cost * max(1, scenario.T)),
            SLICE_NUMBERS / (self.engine.state_size * len(self.times)),
        )
        # A batch too long for one slice stays together, and takes several slices.
        block = min(
            batch_size * max(1, whole_runs // batch_size), math.ceil(scenario.replicas / threads)
        )
        with ThreadPoolExecutor(threads) as pool:
            try:
                running = {pool.submit(self._work, int(block)) for _ in range(threads)}
                while running:
                    finished, running = wait(running, 0.1, FIRST_EXCEPTION)
                    for future in finished:
                        future.result()
                    if progress:
                        progress(self.done, scenario.replicas * scenario.T)
            finally:
                self.cancelled.set()

    def _work(self, block: int) -> None:
        while not self.cancelled.is_set():
            with self.lock:
                first = self.next_replica
                self.next_replica += block
            if first >= len(self.x):
                return
            self._run_block(range(first, min(first + block, len(self.x))))

    def _run_block(self, replicas: range) -> None:
        engine, out = self.engine, self.x[replicas.start : replicas.stop]
        t = kept = 0
        for frames in slices(engine, engine.start(replicas), self.times):
            if len(frames.times):
                out[:, kept : kept + len(frames.times)] = engine.observe(frames, self.record)
            with self.lock:
                self.clips += frames.clips
                self.done += (frames.end.t - t) * len(replicas)
            t, kept = frames.end.t, kept + len(frames.times)
            if self.cancelled.is_set():
                return


def slices(engine: Engine, state: State, times: Ints) -> Iterator[Frames]:
    """Run on from `state` through `times`, in slices of bounded time and memory.

    A slice that ends before the next of `times` has no frames, only its end.
    """
    replicas = len(state.replicas)
    most_updates = max(1, int(SLICE_SECONDS / (engine.cost * replicas)))
    most_frames = max(1, SLICE_NUMBERS // (engine.state_size * replicas))
    while len(times):
        due = times[:most_frames]
        due = due[due <= state.t + most_updates]
        frames = engine.advance(state, due if len(due) else [state.t + most_updates])
        state, times = frames.end, times[len(due) :]
        yield Frames(due, frames.beliefs[:, : len(due)], state, frames.clips)


def recorded_times(T: int, every: int) -> Ints:
    return np.append(np.arange(0, T, min(every, T + 1)), T)


def default_every(T: int) -> int:
    return max(1, math.ceil(T / DEFAULT_ROWS))
