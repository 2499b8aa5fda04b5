"""Following runs update by update into their tallies, for as long as they can change."""

import threading
from collections.abc import Iterator

import numpy as np

from ...engines import Engine
from ...support.arrays import Floats, Ints
from ..ensembles import Slice
from ..simulation import default_every, recorded_times, slices

#: About this many numbers are made and then read at a time.
PART_NUMBERS = 2**18
#: Runs are taken so few at a time that a part has about this many updates. A kernel's start and
#: end would outweigh fewer.
PART_UPDATES = 256


def new_tally(runs: int) -> Floats:
    from ...engines.kernels.tally import COLUMNS

    return np.zeros((runs, COLUMNS))


def follow(
    engine: Engine,
    first: int,
    start: Slice,
    until: int,
    tally: Floats,
    *,
    every_update: bool = True,
    stop: threading.Event | None = None,
) -> Slice:
    """Run replicas first, first + 1, ... from `start` to `until`, and add to their `tally`.

    A run that comes to rest is tallied up to T at once. If all do, the slice returned is at T.
    Without `every_update`, switches and consensus are sought only at the looks, as they are in a
    sweep folder of version 1.
    """
    from ...engines.kernels.tally import CLIPS, add

    T, weights = engine.scenario.T, engine.weights
    looks = recorded_times(T, default_every(T))
    late_looks = looks[2 * looks >= T]
    x, moving = np.array(start.x), np.ones(len(tally), bool)
    run_numbers, abreast = x[0].size, engine.abreast
    together = abreast * max(1, PART_NUMBERS // (PART_UPDATES * run_numbers * abreast))
    # Each entry is some consecutive runs, their time, and the first time that is not yet tallied.
    waiting = [
        (slice(low, min(low + together, len(x))), start.t, start.t + (start.t > 0))
        for low in range(0, len(x), together)
    ]
    while waiting and not (stop and stop.is_set()):
        runs, t, due = waiting.pop()
        most = max(1, PART_NUMBERS // x[runs].size)
        times = np.arange(due, min(due + most, until + 1)) if every_update else looks[looks >= due]
        part = next(slices(engine, x[runs], first + runs.start, t, times))
        if part.clips and runs.stop - runs.start > 1:
            # An engine counts the clips of all its replicas together, so these start over singly.
            waiting += [(slice(r, r + 1), t, due) for r in range(runs.start, runs.stop)]
            continue
        tally[runs, CLIPS] += part.clips
        if len(part.times):
            rests = _rests(engine, part.frames, part.times, moving[runs])
            add(tally[runs], part.frames, part.times, rests, late_looks[late_looks >= due], weights)
            moving[runs] = rests == len(part.times)
        x[runs] = part.frames[:, -1]
        if part.t < until:
            waiting += [(span, part.t, part.t + 1) for span in _spans(runs, moving, abreast)]
    return Slice(until if moving.any() else T, x)


def _rests(engine: Engine, frames: Floats, times: Ints, moving: np.ndarray) -> Ints:
    """Each run's first frame at rest: past the last if it has none, and -1 if it rested earlier.

    Rounding can still stir the last digit of a run at rest. Taking the first such frame keeps the
    slicing from showing in that digit.
    """
    rests = np.where(moving, len(times), -1)
    runs = np.flatnonzero(moving & engine.at_rest(frames[:, -1], np.full(len(frames), times[-1])))
    if len(runs):
        low, high = np.zeros_like(runs), np.full_like(runs, len(times) - 1)
        while (low < high).any():
            middle = (low + high) // 2
            rested = engine.at_rest(frames[runs, middle], times[middle])
            low, high = np.where(rested, low, middle + 1), np.where(rested, middle, high)
        rests[runs] = high
    return rests


def _spans(runs: slice, moving: np.ndarray, abreast: int) -> Iterator[slice]:
    """What is left of `runs` without those at rest. Within a group abreast, they cost nothing."""
    if moving[runs].all():
        yield runs
        return
    left = runs.start + np.flatnonzero(moving[runs])
    for low in range(runs.start, runs.stop, abreast):
        if len(group := left[(low <= left) & (left < low + abreast)]):
            yield slice(int(group[0]), int(group[-1]) + 1)
