"""Following runs update by update into their tallies, for as long as they can change."""

import threading
from collections.abc import Iterator

import numpy as np

from ...engines import Engine, Frames, State
from ...networks import group
from ...scenario import periods
from ...scenario.mechanisms import classes_are_groups, uses_groups
from ...support.arrays import Floats, Ints
from ..simulation import default_every, recorded_times, slices

#: A slice's frames hold about this many numbers.
SLICE_NUMBERS = 2**18
#: Few enough runs are taken at once for a slice to have this many updates. With fewer updates,
#: calling the kernel would cost more than its work.
SLICE_UPDATES = 256


def new_tally(runs: int) -> Floats:
    from ...engines.kernels.tally import COLUMNS

    return np.zeros((runs, COLUMNS))


def rows_by_group(engine: Engine) -> tuple[Ints, Floats, Floats]:
    """Each row's group and its share in it, and room for the groups' means, if they are known."""
    s, network = engine.scenario, engine.network
    is_known = (
        s.grouping != "community"
        or s.grouping in network.attributes
        or any(map(uses_groups, periods(s)))
    )
    if is_known and (engine.has_agents or classes_are_groups(s)):
        groups = group(network, s.grouping, "grouping")
        if (count := len(groups.labels)) > 1:
            rows = np.array(groups.members if engine.has_agents else range(count), np.int64)
            return rows, engine.weights / groups.sizes[rows], np.empty(count)
    return np.empty(0, np.int64), np.empty(0), np.empty(0)


def follow(
    engine: Engine,
    start: State,
    until: int,
    tally: Floats,
    *,
    every_update: bool = True,
    cancelled: threading.Event | None = None,
) -> State | None:
    """Run from `start` to `until`, and add to the runs' `tally`.

    A run that comes to rest is tallied up to T at once. Returns the state to go on from, or None
    if nothing is left to tally. Only a single run can be followed to a time before T.

    Without `every_update`, switches and consensus are sought only at the sample times, as they are
    in a sweep folder of version 1.
    """
    from ...engines.kernels.tally import CLIPS, REVERSALS, add

    T, weights = engine.scenario.T, engine.weights
    if until < T and len(start.replicas) > 1:
        raise ValueError("Several runs can only be followed to T.")
    if not every_update:
        tally[:, REVERSALS] = np.nan
    groups = rows_by_group(engine)
    samples = recorded_times(T, default_every(T))
    late_samples = samples[2 * samples >= T]
    first, moving, batch_size = start.replicas.start, np.ones(len(tally), bool), engine.batch_size
    batches = max(1, SLICE_NUMBERS // (SLICE_UPDATES * engine.state_size * batch_size))
    together = batches * batch_size
    # Each entry is the state of some runs, and the first time that is not yet in their tally.
    waiting = [
        (start.pick(start.replicas[low : low + together]), start.t + (start.t > 0))
        for low in range(0, len(tally), together)
    ]
    while waiting and not (cancelled and cancelled.is_set()):
        state, due = waiting.pop()
        runs = slice(state.replicas.start - first, state.replicas.stop - first)
        most = max(1, SLICE_NUMBERS // (engine.state_size * len(state.replicas)))
        times = (
            np.arange(due, min(due + most, until + 1)) if every_update else samples[samples >= due]
        )
        frames = next(slices(engine, state, times))
        if frames.clips and len(state.replicas) > 1:
            # An engine counts the clips of all its replicas together, so these start over singly.
            waiting += [(state.pick(range(r, r + 1)), due) for r in state.replicas]
            continue
        tally[runs, CLIPS] += frames.clips
        if len(frames.times):
            rests = _first_rests(engine, frames, moving[runs])
            still_to_sample = late_samples[late_samples >= due]
            add(tally[runs], frames.beliefs, frames.times, rests, still_to_sample, weights, *groups)
            moving[runs] = rests == len(frames.times)
        end = frames.end
        if end.t < until:
            spans = _moving_spans(end.replicas, moving[runs], batch_size)
            waiting += [(end.pick(span), end.t + 1) for span in spans]
        elif until < T and moving.any():
            return end
    return None


def _first_rests(engine: Engine, frames: Frames, moving: np.ndarray) -> Ints:
    """Each run's first frame at rest: past the last if it has none, and -1 if it rested earlier.

    Rounding can still change the last digit of a run at rest. Always taking the first such frame
    makes the tally independent of where the slices end.
    """
    x, times = frames.beliefs, frames.times
    rests = np.where(moving, len(times), -1)
    runs = np.flatnonzero(moving & engine.at_rest(x[:, -1], np.full(len(x), times[-1])))
    if len(runs):
        low, high = np.zeros_like(runs), np.full_like(runs, len(times) - 1)
        while (low < high).any():
            middle = (low + high) // 2
            rested = engine.at_rest(x[runs, middle], times[middle])
            low, high = np.where(rested, low, middle + 1), np.where(rested, middle, high)
        rests[runs] = high
    return rests


def _moving_spans(replicas: range, moving: np.ndarray, batch_size: int) -> Iterator[range]:
    """The replicas still to be run. One at rest inside a batch stays, as it costs no time."""
    if moving.all():
        yield replicas
        return
    left = replicas.start + np.flatnonzero(moving)
    for low in replicas[::batch_size]:
        if len(batch := left[(low <= left) & (left < low + batch_size)]):
            yield range(int(batch[0]), int(batch[-1]) + 1)
