"""The discrete USM for any number of variants and any length of utterance."""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel
from .batches import Batch, keep_frame, load_beliefs, replicas_in
from .bits import ORDER, SPEECH, U64, padded, replica_key, word
from .log import AFTER, HEARD, SPEAKER, TOKENS
from .samplers import multinomial
from .schedule import Schedule, draw_order, speakers
from .simd import LaneArray, Lanes, empty, gather, lane, scatter, to_float, width
from .speech import bias, favour, regularised, tidy


class Rule(NamedTuple):
    M: Floats
    #: Whether all errors are equally likely, so that applying M takes V steps and not V^2.
    is_even: bool
    L: int
    lam: float
    #: The attention that each speaker is paid.
    attention: Floats
    bias_first: bool
    selection: float
    #: Counted from 0.
    favoured: int
    regularisation: float


def rule(
    M: Floats,
    L: int,
    lam: float,
    attention: Floats,
    bias_first: bool,
    selection: float,
    favoured: int,
    regularisation: float,
) -> Rule:
    is_even = np.array_equal(M, np.where(np.eye(len(M)), M[0, 0], M[0, 1]))
    return Rule(M, is_even, L, lam, attention, bias_first, selection, favoured, regularisation)


class _Scratch(NamedTuple):
    """What one interaction works on. All but `counts` have a row for each speaker."""

    belief: LaneArray
    said: LaneArray
    counts: LaneArray


@inline
def _apply_errors(
    V: int, rule: Rule, rows: LaneArray, row: int, total: float, out: LaneArray, side: int
) -> None:
    """out[side] = M rows[row], for a row that adds up to `total`."""
    if rule.is_even:
        right, wrong = rule.M[0, 0], rule.M[0, 1]
        for v in range(V):
            out[side, v] = right * rows[row, v] + wrong * (total - rows[row, v])
    else:
        bias(V, rule.M, rows, row, out, side)


@inline
def _converse(
    V: int,
    x: LaneArray,
    order: LaneArray,
    end: int,
    stream: Lanes,
    rule: Rule,
    scratch: _Scratch,
    log: Floats,
    logged: bool,
) -> None:
    _, _, L, lam, attention, bias_first, selection, favoured, regularisation = rule
    belief, said, counts = scratch
    keep, per_token = 1 - lam, lam / L
    for n in range(end):
        i, j = speakers(order[n])
        for side in range(2):
            row = (j if side else i) * U64(V)
            for v in range(V):
                belief[side, v] = gather(x, row, v)
            if bias_first:
                _apply_errors(V, rule, belief, side, 1.0, said, side)
            stream = multinomial(L, V, said if bias_first else belief, side, counts[0], stream)
            if bias_first:
                for v in range(V):
                    said[side, v] = counts[0, v]
            else:
                _apply_errors(V, rule, counts, 0, float(L), said, side)
            if selection or regularisation:
                share = regularised(said[side, favoured] / L, regularisation)
                favour(V, L, (1 + selection) * share, favoured, said, side)
            if logged:
                for v in range(V):
                    log[n, side, TOKENS, v] = lane(counts[0, v], 0)
        to_i, to_j = per_token * gather(attention, i, 0), per_token * gather(attention, j, 0)
        for v in range(V):
            by_i, by_j = said[0, v], said[1, v]
            x_i = keep * belief[0, v] + (per_token - to_j) * by_i + to_j * by_j
            x_j = keep * belief[1, v] + (per_token - to_i) * by_j + to_i * by_i
            scatter(x, i * U64(V), v, tidy(x_i))
            scatter(x, j * U64(V), v, tidy(x_j))
        if logged:
            for side in range(2):
                log[n, side, SPEAKER, 0] = speaker = lane(j if side else i, 0)
                for v in range(V):
                    log[n, side, HEARD, v] = lane(said[side, v], 0) / L
                    log[n, side, AFTER, v] = lane(x[speaker, v], 0)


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
    batch: Batch,
) -> None:
    count, N, V = beliefs.shape
    E, number = len(schedule.edges), replicas_in(batch, 0, 1)
    order, share = empty((padded(E),), number), to_float(number)
    x = empty((N, V), share)
    scratch = _Scratch(empty((2, V), share), empty((2, V), share), empty((1, V), share))
    for r in range(0, count, len(batch)):
        load_beliefs(x, beliefs, r)
        replicas = replicas_in(batch, r, count) + U64(first)
        order_key = replica_key(seed, ORDER, replicas)
        speech_key = replica_key(seed, SPEECH, replicas)
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(order, schedule, word(order_key, update))
                stream = word(speech_key, update)
                # V = 2 is passed as a constant, so that the compiler unrolls loops.
                if V == 2 and width(x) == 1 and not len(log):
                    _converse(2, x, order, E, stream, rule, scratch, log, False)
                else:
                    logged = width(x) == 1 and len(log) > 0
                    _converse(V, x, order, len(log) or E, stream, rule, scratch, log, logged)
            keep_frame(frames, r, s, x)
