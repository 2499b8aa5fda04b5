"""Replicas in groups: eight abreast where there are enough of them, and the rest alone.

A kernel takes a `group` tuple, whose length decides whether it compiles for lanes. A group that is
short of replicas fills its spare lanes with copies of the last one.
"""

from collections.abc import Iterator

from ...support.arrays import Floats
from ...support.jit import inline
from .bits import U64
from .simd import WIDTH, LaneArray, Lanes, peek, poke, spread, where, width

Group = tuple[int, ...]
ALONE, ABREAST = (0,), tuple(range(WIDTH))


def split(count: int, fewest: float) -> Iterator[tuple[Group, slice]]:
    """Share out `count` replicas, given the fewest for which a group pays.

    Both shares come back even if one is empty, so that the first run compiles both kernels.
    A kernel that gets no replicas must return before it allocates.
    """
    spare = count % WIDTH
    abreast = 0 if fewest > WIDTH else count if spare >= fewest else count - spare
    yield ABREAST, slice(0, abreast)
    yield ALONE, slice(abreast, count)


@inline
def members(group: Group, r: int, count: int) -> Lanes:
    """Which of `count` replicas are in the group that starts at r."""
    numbers = spread(group) + U64(r)
    return where(numbers < U64(count), numbers, U64(count - 1))


@inline
def take_state(x: LaneArray, state: Floats, r: int) -> None:
    numbers = x.shape[0] * x.shape[1]
    for k in range(width(x)):
        start = min(r + k, len(state) - 1) * numbers
        for n in range(numbers):
            poke(x, n, k, peek(state, start + n, 0))


@inline
def keep_frame(frames: Floats, r: int, s: int, x: LaneArray) -> None:
    numbers = x.shape[0] * x.shape[1]
    for k in range(min(width(x), len(frames) - r)):
        start = ((r + k) * frames.shape[1] + s) * numbers
        for n in range(numbers):
            poke(frames, start + n, 0, peek(x, n, k))
