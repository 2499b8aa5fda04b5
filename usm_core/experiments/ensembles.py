"""Many runs to time T, in slices short enough for a server to hand out one at a time."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..engines import Engine

#: Bounds a slice's memory when runs are so short that time does not.
MOST_NUMBERS = 2**20


@dataclass(frozen=True)
class Slice:
    """Consecutive replicas at time t. They are finished if t is the scenario's T."""

    t: int
    x: Floats
    clips: int = 0


def next_slice(engine: Engine, first: int, seconds: float, unfinished: Slice | None) -> Slice:
    """About `seconds` of work from replica `first` on: several whole runs, or part of one."""
    scenario = engine.scenario
    updates = max(1, int(seconds / engine.cost))
    if unfinished is None:
        count = min(
            updates // max(1, scenario.T),
            MOST_NUMBERS // (engine.network.size * scenario.V),
            scenario.replicas - first,
        )
        unfinished = Slice(0, engine.start(range(first, first + max(1, count))))
    t = min(scenario.T, unfinished.t + updates)
    frames, clips = engine.advance(unfinished.x, first, unfinished.t, np.array([t]))
    return Slice(t, frames[:, 0], clips)
