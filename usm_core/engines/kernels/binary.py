"""The discrete USM for two variants and up to 32 tokens.

A belief is an integer, x1 * 2^52, which converts to and from a float without loss. A token is
then one integer comparison, both boundaries have the same precision, and a dying variant never
reaches the slow denormal floats. What a speaker learns depends only on the two token counts, so it
comes from a table, and selection costs nothing.
"""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints, Words
from ...support.jit import inline, kernel
from .bits import HALF, LOW_HALF, ORDER, SPEECH, U64, fill, high_product, replica_key, word
from .log import AFTER, HEARD, SPEAKER, TOKENS, note
from .schedule import AHEAD, CACHED_EDGES, Schedule, draw_order, speakers
from .simd import LaneArray, empty, peek, prefetch, to_float, width
from .speech import regularised

ONE = 2**52
#: Random words are made this many at a time, so that they stay in the first-level cache.
BLOCK = 1024


class Rule(NamedTuple):
    L: int
    #: (1 - lam) * 2^52.
    keep: U64
    #: lam (1 - h) u * 2^52 and lam h u * 2^52, by count.
    own: Words
    other: Words
    #: Their sum, at own_count * (L + 1) + other_count.
    gain: Words
    #: u, by count.
    heard: Floats
    bias_first: bool
    #: M's first row times 2^52, for `bias_first`. A 1 loses its last bit, to fit in 52.
    from_first: U64
    from_second: U64


def heard_by_count(
    M: Floats, L: int, bias_first: bool, selection: float, favoured: int, regularisation: float
) -> Floats:
    """The share of variant 1 that a listener perceives, by the number of its tokens."""
    share = np.arange(L + 1) / L
    u = share if bias_first else M[0, 0] * share + M[0, 1] * (1 - share)
    u = regularised(u, regularisation)
    if favoured and selection:
        return np.asarray(1 - np.minimum(1, (1 + selection) * (1 - u)))
    return np.asarray(np.minimum(1, (1 + selection) * u))


def rule(
    M: Floats,
    L: int,
    lam: float,
    h: float,
    bias_first: bool,
    selection: float,
    favoured: int,
    regularisation: float,
) -> Rule:
    u = heard_by_count(M, L, bias_first, selection, favoured, regularisation)
    step = max(1, round(lam * ONE))
    # The two parts add up to the step exactly when both speakers say only variant 1, and never
    # to more, so a belief stays in range and the boundaries absorb.
    whole = np.rint(step * np.clip(u, 0, 1))
    other = np.rint(h * whole).astype(np.uint64)
    own = np.minimum(whole.astype(np.uint64) - other, U64(step - round(h * step)))
    gain = (own[:, None] + other).ravel()
    from_first, from_second = (U64(min(round(entry * ONE), ONE - 1)) for entry in M[0])
    return Rule(L, U64(ONE - step), own, other, gain, u, bias_first, from_first, from_second)


@inline
def to_fixed(share: float) -> U64:
    return U64(np.int64(np.rint(share * ONE)))


@inline
def keep_frame(frames: Floats, r: int, s: int, x: LaneArray) -> None:
    for k in range(min(width(x), len(frames) - r)):
        for i in range(len(x)):
            x1 = to_float(peek(x, i, k)) * (1 / ONE)
            frames[r + k, s, i, 0], frames[r + k, s, i, 1] = x1, 1 - x1


@inline
def _scaled(x: U64, factor: U64) -> U64:
    """floor(x * factor / 2^52)"""
    scaled: U64 = high_product(x, factor << U64(12))
    return scaled


@inline
def _count(x: U64, bits: Words, at: int, L: int, bias_first: bool, rule: Rule) -> U64:
    """How many of L tokens, read from `bits[at:]`, are variant 1."""
    if bias_first:
        x = _scaled(x, rule.from_first) + _scaled(U64(ONE) - x, rule.from_second)
    # Rounding to nearest makes both boundaries absorb when there are no errors.
    bound = (x + U64(1 << 19)) >> U64(20)
    count = U64(0)
    for n in range(L // 2):
        pair = bits[U64(at + n)]
        count += U64(pair & LOW_HALF < bound) + U64(pair >> HALF < bound)
    if L % 2:
        count += U64(bits[U64(at + L // 2)] & LOW_HALF < bound)
    return count


@inline
def _converse(
    x: LaneArray, order: Words, bits: Words, stream: U64, rule: Rule, log: Floats, end: int
) -> None:
    L, bias_first = rule.L, rule.bias_first
    words, side = (L + 1) // 2, U64(L + 1)
    keep, gain = rule.keep, rule.gain
    block = BLOCK // (2 * words)
    for start in range(0, end, block):
        count = min(block, end - start)
        stream = fill(bits, 2 * words * count, stream)
        for n in range(count):
            i, j = speakers(order[U64(start + n)])
            if len(order) > CACHED_EDGES:
                for soon in speakers(order[U64(start + n + AHEAD)]):
                    prefetch(x, soon)
            # Both agents speak before either learns; otherwise the edge's direction would matter.
            xi, xj = x[i], x[j]
            said_i = _count(xi, bits, 2 * n * words, L, bias_first, rule)
            said_j = _count(xj, bits, (2 * n + 1) * words, L, bias_first, rule)
            x[i] = _scaled(xi, keep) + gain[said_i * side + said_j]
            x[j] = _scaled(xj, keep) + gain[said_j * side + said_i]
            if len(log):
                for a, (speaker, said) in enumerate(((i, said_i), (j, said_j))):
                    log[start + n, a, SPEAKER, 0] = speaker
                    note(log, start + n, a, TOKENS, float(said), L)
                    note(log, start + n, a, HEARD, rule.heard[said], 1)
                    note(log, start + n, a, AFTER, x[speaker] / ONE, 1)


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
    log: Floats,
) -> None:
    N, E = beliefs.shape[1], len(schedule.edges)
    x, order, bits = empty((N,), seed), empty((E + AHEAD,), seed), empty((BLOCK,), seed)
    for r in range(len(beliefs)):
        order_key = replica_key(seed, ORDER, U64(first + r))
        speech_key = replica_key(seed, SPEECH, U64(first + r))
        for i in range(N):
            x[i] = to_fixed(beliefs[r, i, 0])
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(order, schedule, word(order_key, update))
                stream = word(speech_key, update)
                _converse(x, order, bits, stream, rule, log, len(log) or E)
            keep_frame(frames, r, s, x)
