"""The agent-level limits: the USM's interaction with a continuous stand-in for the tokens."""

from typing import NamedTuple

from ...support.arrays import Floats, Ints, Words
from ...support.jit import inline, kernel
from .batches import keep_frame
from .bits import DIFFUSION, ORDER, U64, padded, replica_key, word
from .gaussian import add_damped_noise, add_plain_noise, clip
from .samplers import gamma
from .schedule import Schedule, draw_order, speakers
from .simd import empty
from .speech import bias

#: What replaces Multi(L, y) / L: y itself, a Dirichlet, or a Gaussian under one of three limiters.
MEAN, DIRICHLET, BISS, EXTERNAL, UTTERANCE = range(5)


class Rule(NamedTuple):
    kind: int
    M: Floats
    L: float
    lam: float
    h: float
    bias_first: bool


@inline
def speak(
    kind: int,
    V: int,
    L: float,
    learning: float,
    x: Floats,
    row: int,
    M: Floats,
    bias_first: bool,
    out: Floats,
    out_row: int,
    u: Floats,
    stream: U64,
) -> U64:
    """Write x[row]'s utterance to out[out_row]. `u` is two rows of scratch."""
    if bias_first:
        bias(V, M, x, row, u, 0)
    else:
        for v in range(V):
            u[0, v] = x[row, v]
    if kind == DIRICHLET:
        total = 0.0
        for v in range(V):
            u[0, v], stream = gamma(L * u[0, v], stream)
            total += u[0, v]
        for v in range(V):
            u[0, v] /= total
    elif kind == BISS:
        stream = add_damped_noise(V, u, M, bias_first, L, learning, stream)
    elif kind != MEAN:
        stream = add_plain_noise(V, u, L, stream)
        if kind == UTTERANCE:
            clip(V, u, 0)
    if bias_first:
        for v in range(V):
            out[out_row, v] = u[0, v]
    else:
        bias(V, M, u, 0, out, out_row)
    return stream


@inline
def _converse(
    V: int, x: Floats, order: Words, E: int, stream: U64, rule: Rule, said: Floats, u: Floats
) -> int:
    kind, M, L, lam, h, bias_first = rule
    clips = 0
    for n in range(E):
        pair = speakers(order[n])
        for a in range(2):
            stream = speak(kind, V, L, lam, x, pair[a], M, bias_first, said, a, u, stream)
        for a in range(2):
            i = pair[a]
            for v in range(V):
                x[i, v] += lam * ((1 - h) * said[a, v] + h * said[1 - a, v] - x[i, v])
            clips += clip(V, x, i)
    return clips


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
) -> int:
    V = len(rule.M)
    E = len(schedule.edges)
    order = empty((padded(E),), seed)
    said, u = empty((2, V), 0.0), empty((2, V), 0.0)
    clips = 0
    for r in range(len(beliefs)):
        x = beliefs[r]
        # The edges come in the same order as in the discrete model under the same seed.
        order_key = replica_key(seed, ORDER, U64(first + r))
        noise_key = replica_key(seed, DIFFUSION, U64(first + r))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(order, schedule, word(order_key, update))
                stream = word(noise_key, update)
                if V == 2:
                    clips += _converse(2, x, order, E, stream, rule, said, u)
                else:
                    clips += _converse(V, x, order, E, stream, rule, said, u)
            keep_frame(frames, r, s, x)
    return clips
