"""Exact samplers. Each takes a stream and returns it, moved past the words that it used."""

import math

from ...support.arrays import Floats
from ...support.jit import inline, kernel
from .binomial import binomial
from .bits import HALF, LOW_HALF, START, STEP, U64, mix, replica_key, uniform
from .normal import normal
from .simd import LaneArray, Lanes, empty, lane, peek, poke, to_float, to_word, width, with_lane

#: Up to this many tokens are drawn one by one; more are drawn as binomials.
FEW_TOKENS = 32


@inline
def multinomial(n: int, V: int, p: LaneArray, row: int, counts: LaneArray, stream: Lanes) -> Lanes:
    """Count n tokens drawn from the distribution `p[row]`."""
    if n > FEW_TOKENS:
        return _by_binomials(n, V, p, row, counts, stream)
    # A token is 32 bits, two to a word, and falls to the first variant whose bound exceeds it.
    total, so_far, opening = 0.0, 0.0, mix(stream + STEP)
    for v in range(V - 1):
        total += p[row, v]
        bound = to_word(total * 2.0**32 + 0.5)
        under, position, left = tokens_under(bound, opening, n), stream + STEP, n - 2
        while left > 0:
            position += STEP
            under += tokens_under(bound, mix(position), left)
            left -= 2
        counts[v] = to_float(under) - so_far
        so_far = to_float(under)
    counts[V - 1] = n - so_far
    return stream + U64((n + 1) // 2) * STEP


@inline
def tokens_under(bound: Lanes, pair: Lanes, left: int) -> Lanes:
    """How many of a word's two tokens are under the bound. The second needs `left` > 1."""
    # A token under the bound leaves the sign bit set.
    first, second = (pair & LOW_HALF) - bound, (pair >> HALF) - bound
    return (first >> U64(63)) + ((second >> U64(63)) & U64(left > 1))


@inline
def _by_binomials(
    n: int, V: int, p: LaneArray, row: int, counts: LaneArray, stream: Lanes
) -> Lanes:
    # Summing the tail from the far end keeps the precision of rare variants.
    tail = 0.0
    for v in range(V - 1, -1, -1):
        tail += p[row, v]
        counts[v] = tail
    for k in range(width(stream)):
        left, own = n, lane(stream, k)
        for v in range(V - 1):
            drawn = 0
            if left > 0:
                drawn, own = binomial(left, peek(p, row * V + v, k) / peek(counts, v, k), own)
            poke(counts, v, k, drawn)
            left -= drawn
        poke(counts, V - 1, k, left)
        stream = with_lane(stream, k, own)
    return stream


@inline
def gamma(shape: float, stream: U64) -> tuple[float, U64]:
    """Marsaglia and Tsang's method (2000). A shape under 1 is reached from the one above it."""
    boost = 1.0
    if shape < 1:
        u, stream = uniform(stream)
        boost, shape = (math.exp(math.log(u) / shape) if shape > 0 else 0.0), shape + 1
    d = shape - 1 / 3
    while True:
        z, stream = normal(stream)
        u, stream = uniform(stream)
        cube = (1 + z / math.sqrt(9 * d)) ** 3
        if cube > 0 and (
            u < 1 - 0.0331 * z**4 or math.log(u) < z * z / 2 + d * (1 - cube + math.log(cube))
        ):
            return d * cube * boost, stream


@kernel
def random_beliefs(seed: U64, replica: int, N: int, V: int) -> Floats:
    """N beliefs drawn uniformly from all distributions over V variants."""
    x: Floats = empty((N, V), 0.0)
    stream = replica_key(seed, START, U64(replica))
    for i in range(N):
        total = 0.0
        for v in range(V):
            u, stream = uniform(stream)
            x[i, v] = -math.log(u)
            total += x[i, v]
        for v in range(V):
            x[i, v] /= total
    return x
