"""Where some runs stand at one time, and what an engine returns when it advances them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..support.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class State:
    """Consecutive replicas at time t: all that an engine needs to continue them.

    Anyone may read `replicas` and `t`, and `pick` and `join` replicas. Only an engine looks at `x`
    and `extras`, so it can carry more numbers without its callers changing.
    """

    replicas: range
    t: int
    #: The beliefs, of shape (replicas, rows, V), with a row per speaker or per class.
    x: Floats
    #: An array for each of the engine's `extras`, of shape (replicas, rows, *extra.shape).
    extras: dict[str, Floats]

    def pick(self, replicas: range) -> State:
        """The state of some consecutive replicas, given by their numbers in the scenario."""
        low, high = replicas.start - self.replicas.start, replicas.stop - self.replicas.start
        if replicas.step != 1 or not 0 <= low < high <= len(self.replicas):
            raise ValueError(f"This state holds the replicas {self.replicas}, not {replicas}.")
        extras = {name: values[low:high] for name, values in self.extras.items()}
        return State(replicas, self.t, self.x[low:high], extras)

    @staticmethod
    def join(states: Sequence[State]) -> State:
        """One state from several of one engine and one time, whose replicas follow each other."""
        if any(a.t != b.t or a.replicas.stop != b.replicas.start for a, b in pairwise(states)):
            raise ValueError("Only consecutive replicas at the same time can be joined.")
        first, last = states[0], states[-1]
        return State(
            range(first.replicas.start, last.replicas.stop),
            first.t,
            np.concatenate([state.x for state in states]),
            {name: np.concatenate([s.extras[name] for s in states]) for name in first.extras},
        )


class Extra(NamedTuple):
    """Numbers that an engine keeps for each row beside its belief, such as a speaker's age."""

    name: str
    #: Their values at t = 0, or when they come into use in mid-run. It may read the state's
    #: replicas, time and beliefs, and its result is broadcast to (replicas, rows, *shape).
    initial: Callable[[State], ArrayLike]
    #: The finite range that they stay in. A saved state is checked against it.
    low: float
    high: float
    #: Of one row's numbers: () for a single number, (V,) for one per variant.
    shape: tuple[int, ...] = ()
    is_whole: bool = False


class Frames(NamedTuple):
    """What `Engine.advance` recorded, and the state in which it ended."""

    times: Ints
    #: Of shape (replicas, times, rows, V). `Engine.observe` averages the rows.
    beliefs: Floats
    end: State
    #: How often a belief had to be clipped to stay a distribution, in all replicas together.
    clips: int
