"""Which edges interact in an update, and in what order."""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints, Words
from ...support.jit import inline, kernel
from .bits import HALF, LOW_HALF, STEP, U64, below, mix, padded
from .simd import LaneArray, Lanes, gather, peek, poke, prefetch, where, width

#: With more edges than this a run outgrows the cache, so it asks for memory `AHEAD` steps early.
CACHED_EDGES, AHEAD = 20_000, 32


class Schedule(NamedTuple):
    #: Each edge as one word, a speaker in each half.
    edges: Words
    sweep: bool
    #: Walker's alias table, empty unless edges are drawn by weight. A uniform pick e has a row:
    #: the chance that it is kept times 2^52, its own edge, and the edge that replaces it otherwise.
    alias: Words


def schedule(pairs: Ints, sweep: bool, rates: Floats) -> Schedule:
    """`rates` has mean 1, or is empty if all edges are alike."""
    low, high = pairs.astype(np.uint64).T
    edges = low | high << HALF
    stay, other = rates.copy(), np.arange(len(rates))
    if len(rates):
        _balance(stay, other, np.flatnonzero(rates < 1), np.flatnonzero(rates >= 1))
    chance = np.rint(np.clip(stay, 0, 1) * 2**52).astype(np.uint64)
    return Schedule(edges, sweep, np.column_stack([chance, edges[: len(rates)], edges[other]]))


@kernel
def _balance(stay: Floats, other: Ints, light: Ints, heavy: Ints) -> None:
    """Build the alias table: give each edge of rate under 1 an alias of rate over 1."""
    top, donor = len(light) - 1, len(heavy) - 1
    while top >= 0 and donor >= 0:
        other[light[top]] = heavy[donor]
        stay[heavy[donor]] -= 1 - stay[light[top]]
        if stay[heavy[donor]] < 1:
            light[top] = heavy[donor]
            donor -= 1
        else:
            top -= 1


@inline
def speakers(edge: Lanes) -> tuple[Lanes, Lanes]:
    """The two ends. They stay unsigned, which spares Numba's check for negative indices."""
    return edge & LOW_HALF, edge >> HALF


@inline
def draw_order(order: LaneArray, schedule: Schedule, stream: Lanes) -> None:
    """Write an update's edges to `order`, which must be `padded(E)` long."""
    draw_picks(order, schedule, stream)
    if schedule.sweep:
        E = len(schedule.edges)
        early = E - AHEAD if width(order) == 1 and E > CACHED_EDGES else 0
        for n in range(early):
            prefetch(order, peek(order, n + AHEAD, 0))
            shuffle_in(order, schedule.edges, n)
        for n in range(early, E):
            shuffle_in(order, schedule.edges, n)


@inline
def draw_picks(order: LaneArray, schedule: Schedule, stream: Lanes) -> None:
    """All that is random in an order: its edges, or for a sweep, the places for `shuffle_in`."""
    edges, sweep, alias = schedule
    E = len(edges)
    bound, growth = (1, 1) if sweep else (E, 0)
    # With weights, every second word decides between a pick and its alias.
    position, stride = stream + STEP, U64(2 if len(alias) else 1) * STEP
    for n in range(padded(E) if width(order) == 1 else E):
        order[n] = below(mix(position), bound)
        position += stride
        bound += growth
    if len(alias):
        for n in range(E):
            stream += stride
            row = U64(3) * order[n]
            stands = mix(stream) >> U64(12) < gather(alias, row, 0)
            order[n] = gather(alias, row + where(stands, U64(1), U64(2)), 0)
    elif not sweep:
        for n in range(E):
            order[n] = gather(edges, order[n], 0)


@inline
def shuffle_in(order: LaneArray, edges: Words, n: int) -> None:
    """Step n of the inside-out shuffle. It builds from nothing, so updates stay independent."""
    edge = edges[U64(n)]
    for k in range(width(order)):
        place = peek(order, n, k)
        poke(order, n, k, peek(order, place, k))
        poke(order, place, k, edge)
