"""The kernel of `binary.py` for one or two tokens, sampled before the errors: the usual case.

It gives the very same numbers, and keeps all of a core's units busy at once. While the plain ones
work through four interactions and the next update's shuffle, the vector ones turn the following
four's random words into thresholds. A token is then one comparison of a belief with a threshold.
"""

import numpy as np

from ...support.arrays import Floats, Ints, Words
from ...support.jit import inline, kernel
from .batches import SIMD
from .binary import Rule, keep_frame, to_fixed
from .bits import HALF, LOW_HALF, ORDER, SPEECH, STEP, U64, high_product, mix, replica_key, word
from .schedule import AHEAD, CACHED_EDGES, Schedule, draw_order
from .simd import WIDTH, LaneArray, Lanes, empty, peek, peek_half, poke, prefetch, spread

#: Interactions whose words fill one vector.
_CHUNK = WIDTH // 2


def workspace(N: int, E: int) -> tuple[Words, Words]:
    """Room for the beliefs and for two orders. NumPy asks for large pages, and Numba does not."""
    return np.empty(N, U64), np.empty((2 if E <= CACHED_EDGES else 1, E + AHEAD), U64)


@inline
def _set_thresholds(thresholds: LaneArray, chunk: int, words: Lanes, spare: U64) -> None:
    """A belief above a threshold gives variant 1. `spare` puts the second token out of reach."""
    at, rounding = U64(2 * (chunk & 1)), U64(2**19 - 1)
    thresholds[at] = ((words & LOW_HALF) << U64(20)) + rounding
    thresholds[at + U64(1)] = ((words >> HALF) << U64(20)) + (rounding + spare)


@inline
def _meet(
    x: Words, order: Words, chunk: int, m: int, thresholds: LaneArray, keep: U64, gains: Words
) -> None:
    n, at = _CHUNK * chunk + m, 2 * (chunk & 1)
    i, j = peek_half(order, n, 0, 0), peek_half(order, n, 0, 1)
    xi, xj = peek(x, i, 0), peek(x, j, 0)
    said = U64(peek(thresholds, at, 2 * m) < xi) + U64(peek(thresholds, at + 1, 2 * m) < xi)
    said = U64(4) * said + U64(peek(thresholds, at, 2 * m + 1) < xj)
    said += U64(peek(thresholds, at + 1, 2 * m + 1) < xj)
    poke(x, i, 0, high_product(xi, keep) + peek(gains, said, 0))
    poke(x, j, 0, high_product(xj, keep) + peek(gains, said, 16))


@inline
def _look_ahead(
    x: Words, order: Words, n: int, upcoming: Words, edges: Words, stream: U64, shuffles: bool
) -> None:
    """Take step n of the next update's shuffle, or else fetch the beliefs that are needed soon."""
    if shuffles:
        place = high_product(mix(stream), U64(n + 1))
        poke(upcoming, n, 0, peek(upcoming, place, 0))
        poke(upcoming, place, 0, peek(edges, n, 0))
    else:
        prefetch(x, peek_half(order, n + AHEAD, 0, 0))
        prefetch(x, peek_half(order, n + AHEAD, 0, 1))


@inline
def _converse(
    x: Words,
    order: Words,
    upcoming: Words,
    edges: Words,
    speech: U64,
    shuffling: U64,
    tables: tuple[LaneArray, Words, U64, U64],
    shuffles: bool,
) -> None:
    thresholds, gains, keep, spare = tables
    positions, chunks = speech + (spread(SIMD) + U64(1)) * STEP, len(edges) // _CHUNK
    _set_thresholds(thresholds, 0, mix(positions), spare)
    for chunk in range(chunks):
        positions += U64(WIDTH) * STEP
        _set_thresholds(thresholds, chunk + 1, mix(positions), spare)
        for m in range(_CHUNK):
            shuffling += STEP
            _look_ahead(x, order, _CHUNK * chunk + m, upcoming, edges, shuffling, shuffles)
            _meet(x, order, chunk, m, thresholds, keep, gains)
    for m in range(len(edges) % _CHUNK):
        shuffling += STEP
        _look_ahead(x, order, _CHUNK * chunks + m, upcoming, edges, shuffling, shuffles)
        _meet(x, order, chunks, m, thresholds, keep, gains)


@kernel
def run(
    beliefs: Floats,
    seed: U64,
    first: int,
    t: int,
    stops: Ints,
    frames: Floats,
    schedule: Schedule,
    rule: Rule,
    x: Words,
    orders: Words,
) -> None:
    gains, side = empty((32,), seed), rule.L + 1
    for a in range(side):
        for b in range(side):
            gains[4 * a + b], gains[16 + 4 * a + b] = (
                rule.gain[a * side + b],
                rule.gain[b * side + a],
            )
    spare = U64(2**60 if rule.L == 1 else 0)
    tables = empty((4,), spread(SIMD)), gains, rule.keep << U64(12), spare
    order, upcoming = orders[0], orders[-1]
    can_overlap = schedule.sweep and len(orders) == 2
    for r in range(len(beliefs)):
        order_key = replica_key(seed, ORDER, U64(first + r))
        speech_key = replica_key(seed, SPEECH, U64(first + r))
        for i in range(len(x)):
            x[i] = to_fixed(beliefs[r, i, 0])
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                if update == t or not can_overlap:
                    draw_order(order, schedule, word(order_key, update))
                speech, shuffling = word(speech_key, update), word(order_key, update + 1)
                if can_overlap and update + 1 < stops[-1]:
                    _converse(x, order, upcoming, schedule.edges, speech, shuffling, tables, True)
                    order, upcoming = upcoming, order
                else:
                    _converse(x, order, upcoming, schedule.edges, speech, shuffling, tables, False)
            keep_frame(frames, r, s, x)
