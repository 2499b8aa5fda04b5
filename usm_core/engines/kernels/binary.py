"""The discrete USM for two variants and short utterances: the main path.

A belief is an integer, x1 * 2^52, which converts to and from a float without loss. A token is
then one integer comparison, both boundaries have the same precision, and a dying variant never
reaches the slow denormal floats. What a speaker learns depends only on the two token counts, so it
comes from a table, and selection costs nothing.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Words
from ...jit import as_python, inline, kernel
from .bits import HALF, LOW_HALF, ORDER, SPEECH, U64, fill, high_product, replica_key, word
from .log import AFTER, HEARD, SPEAKER, TOKENS, note
from .schedule import BLOCK, Schedule, draw_order, speakers
from .speech import perceive

ONE = 2**52


class Rule(NamedTuple):
    L: int
    #: (1 - lam) * 2^64.
    keep: U64
    #: lam * [(1 - h) u_own + h u_other] * 2^52, at own_count * (L + 1) + other_count.
    gain: Words
    #: u, by count.
    heard: Floats
    bias_first: bool
    #: M's first row times 2^53, for `bias_first`.
    from_first: U64
    from_second: U64


def rule(
    M: Floats,
    L: int,
    lam: float,
    h: float,
    bias_first: bool,
    selection: float,
    regularisation: float,
) -> Rule:
    share = np.arange(L + 1) / L
    u = share if bias_first else M[0, 0] * share + M[0, 1] * (1 - share)
    if selection or regularisation:
        u = np.array([as_python(perceive)(said, selection, regularisation) for said in u])
    step = max(1, round(lam * ONE))
    gain = np.rint(step * np.clip((1 - h) * u[:, None] + h * u, 0, 1)).astype(np.uint64)
    from_first, from_second = (U64(round(entry * 2 * ONE)) for entry in M[0])
    return Rule(L, U64((ONE - step) << 12), gain.ravel(), u, bias_first, from_first, from_second)


@inline
def _count(x: U64, bits: Words, at: int, L: int, bias_first: bool, rule: Rule) -> U64:
    """How many of L tokens, read from `bits[at:]`, are variant 1."""
    if bias_first:
        x = high_product(x << U64(11), rule.from_first) + high_product(
            (U64(ONE) - x) << U64(11), rule.from_second
        )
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
    x: Words,
    order: Words,
    bits: Words,
    stream: U64,
    L: int,
    bias_first: bool,
    rule: Rule,
    log: Floats,
    logged: int,
) -> None:
    words, side = (L + 1) // 2, U64(L + 1)
    keep, gain = rule.keep, rule.gain
    block = BLOCK // (2 * words)
    end = logged or len(order)
    for start in range(0, end, block):
        count = min(block, end - start)
        stream = fill(bits, 2 * words * count, stream)
        for n in range(count):
            i, j = speakers(order[U64(start + n)])
            # Both agents speak before either learns; otherwise the edge's direction would matter.
            xi, xj = x[i], x[j]
            said_i = _count(xi, bits, 2 * n * words, L, bias_first, rule)
            said_j = _count(xj, bits, (2 * n + 1) * words, L, bias_first, rule)
            x[i] = high_product(xi, keep) + gain[said_i * side + said_j]
            x[j] = high_product(xj, keep) + gain[said_j * side + said_i]
            if logged:
                for a, (speaker, said) in enumerate(((i, said_i), (j, said_j))):
                    log[start + n, a, SPEAKER, 0] = speaker
                    note(log, start + n, a, TOKENS, float(said), L)
                    note(log, start + n, a, HEARD, rule.heard[said], 1)
                    note(log, start + n, a, AFTER, x[speaker] / ONE, 1)


@kernel
def run(
    state: Floats,
    seed: U64,
    first: int,
    t: int,
    stops: Ints,
    frames: Floats,
    schedule: Schedule,
    rule: Rule,
    log: Floats,
) -> None:
    N = state.shape[1]
    x = np.empty(N, np.uint64)
    order = np.zeros(len(schedule.edges), np.uint64)
    bits = np.empty(BLOCK, np.uint64)
    for r in range(len(state)):
        order_key = replica_key(seed, ORDER, first + r)
        speech_key = replica_key(seed, SPEECH, first + r)
        for i in range(N):
            x[i] = np.rint(state[r, i, 0] * ONE)
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(order, schedule, word(order_key, update), bits)
                stream = word(speech_key, update)
                # The commonest settings are spelled out, so that the compiler unrolls them.
                if rule.L == 2 and not rule.bias_first and not len(log):
                    _converse(x, order, bits, stream, 2, False, rule, log, 0)
                elif rule.L == 1 and not rule.bias_first and not len(log):
                    _converse(x, order, bits, stream, 1, False, rule, log, 0)
                else:
                    _converse(x, order, bits, stream, rule.L, rule.bias_first, rule, log, len(log))
            for i in range(N):
                x1 = np.int64(x[i]) * (1 / ONE)
                frames[r, s, i, 0], frames[r, s, i, 1] = x1, 1 - x1
