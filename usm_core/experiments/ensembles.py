"""Many runs to time T, in slices short enough for a server to hand out one at a time."""

from collections.abc import Iterator

from ..engines import Engine, Frames, State

#: Bounds a slice's memory when runs are so short that time does not.
MOST_NUMBERS = 2**20


def runs_in(seconds: float, engine: Engine) -> int:
    """How many whole runs take about this long; at least one."""
    scenario = engine.scenario
    by_time = seconds / ((engine.cost + 1e-8) * max(1, scenario.T))
    # A whole batch costs about as much as three replicas alone.
    if by_time >= 3:
        by_time = engine.batch_size * max(1, round(by_time / engine.batch_size))
    # A random start is drawn for every speaker, even where only classes are followed.
    numbers = max(engine.state_size, scenario.N * scenario.V if scenario.x0 == "random" else 0)
    return max(1, int(min(by_time, MOST_NUMBERS / numbers)))


def blocks(seconds: float, engine: Engine) -> Iterator[range]:
    """All the replicas, cut into blocks that each take about this long."""
    replicas, size = range(engine.scenario.replicas), runs_in(seconds, engine)
    return (replicas[first : first + size] for first in replicas[::size])


def plan_slice(
    engine: Engine, first: int, seconds: float, unfinished: State | None
) -> tuple[State, int]:
    """About `seconds` of work from replica `first` on: several whole runs, or part of one.

    Returns where it starts, and the time at which it ends.
    """
    scenario = engine.scenario
    replicas = range(scenario.replicas)[first : first + runs_in(seconds, engine)]
    start = unfinished or engine.start(replicas)
    return start, min(scenario.T, start.t + max(1, int(seconds / engine.cost)))


def next_slice(engine: Engine, first: int, seconds: float, unfinished: State | None) -> Frames:
    """Run what `plan_slice` plans. The runs are finished if they end at the scenario's T."""
    start, until = plan_slice(engine, first, seconds, unfinished)
    return engine.advance(start, [until])
