"""Replicas in batches: eight at once in SIMD lanes where there are enough, and the rest singly.

A kernel takes a `batch` tuple, whose length decides whether it compiles for lanes. A batch that is
short of replicas fills its spare lanes with copies of the last one.
"""

from collections.abc import Iterator

from ...support.arrays import Floats
from ...support.jit import inline
from .bits import U64
from .simd import WIDTH, LaneArray, Lanes, peek, poke, spread, where, width

Batch = tuple[int, ...]
SCALAR, SIMD = (0,), tuple(range(WIDTH))


def split(count: int, fewest: float) -> Iterator[tuple[Batch, slice]]:
    """Split `count` replicas between the SIMD and the scalar kernel.

    A batch of under `fewest` replicas is slower than running them singly.
    """
    spare = count % WIDTH
    batched = 0 if fewest > WIDTH else count if spare >= fewest else count - spare
    if batched:
        yield SIMD, slice(0, batched)
    if batched < count:
        yield SCALAR, slice(batched, count)


@inline
def replicas_in(batch: Batch, r: int, count: int) -> Lanes:
    """Which of `count` replicas are in the batch that starts at r."""
    numbers = spread(batch) + U64(r)
    return where(numbers < U64(count), numbers, U64(count - 1))


@inline
def load_beliefs(x: LaneArray, beliefs: Floats, r: int) -> None:
    numbers = x.shape[0] * x.shape[1]
    for k in range(width(x)):
        start = min(r + k, len(beliefs) - 1) * numbers
        for n in range(numbers):
            poke(x, n, k, peek(beliefs, start + n, 0))


@inline
def keep_frame(frames: Floats, r: int, s: int, x: LaneArray) -> None:
    numbers = x.shape[0] * x.shape[1]
    for k in range(min(width(x), len(frames) - r)):
        start = ((r + k) * frames.shape[1] + s) * numbers
        for n in range(numbers):
            poke(frames, start + n, 0, peek(x, n, k))
