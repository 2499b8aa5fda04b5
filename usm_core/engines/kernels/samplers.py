"""Exact samplers. Each takes a stream and returns it, moved past the words that it used."""

import math

import numpy as np

from ...arrays import Floats
from ...jit import inline, kernel
from .bits import HALF, LOW_HALF, START, STEP, U64, mix, replica_key, uniform

#: Up to this many tokens are drawn one by one; more are drawn as binomials.
FEW_TOKENS = 32

# log k! less Stirling's formula, where the series in `_stirling_error` is not yet accurate.
_STIRLING_ERRORS = np.array(
    [
        math.lgamma(k + 1) - (k + 0.5) * math.log(k + 1) + k + 1 - math.log(math.tau) / 2
        for k in range(30)
    ]
)


@inline
def _stirling_error(k: float) -> float:
    if k < len(_STIRLING_ERRORS):
        return float(_STIRLING_ERRORS[int(k)])
    inverse = 1 / (k + 1)
    square = inverse * inverse
    return (1 / 12 - (1 / 360 - square / 1260) * square) * inverse


@inline
def _binomial_by_search(n: int, p: float, stream: U64) -> tuple[int, U64]:
    u, stream = uniform(stream)
    # P(0) is at least 1 - np, which spares the logarithm when a variant is all but gone.
    if u < 1 - n * p:
        return 0, stream
    odds, mass, k = p / (1 - p), math.exp(n * math.log1p(-p)), 0
    while u > mass > 0 and k < n:
        u -= mass
        k += 1
        mass *= odds * (n - k + 1) / k
    return k, stream


@inline
def _binomial_by_rejection(n: int, p: float, stream: U64) -> tuple[int, U64]:
    """BTRS, from W. Hörmann, "The generation of binomial random variates" (1993)."""
    spread = math.sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * spread
    a = -0.0873 + 0.0248 * b + 0.01 * p
    sure = 0.92 - 4.2 / b
    while True:
        u, stream = uniform(stream)
        v, stream = uniform(stream)
        u -= 0.5
        edge = 0.5 - abs(u)
        k = np.floor((2 * a / edge + b) * u + n * p + 0.5)
        if edge >= 0.07 and v <= sure:
            return int(k), stream
        if k < 0 or k > n:
            continue
        mode, odds = np.floor((n + 1) * p), p / (1 - p)
        height = v * (2.83 + 5.1 / b) * spread / (a / (edge * edge) + b)
        log_ratio = (
            (mode + 0.5) * math.log((mode + 1) / (odds * (n - mode + 1)))
            + (n + 1) * math.log1p((k - mode) / (n - k + 1))
            + (k + 0.5) * math.log(odds * (n - k + 1) / (k + 1))
            + _stirling_error(mode)
            + _stirling_error(n - mode)
            - _stirling_error(k)
            - _stirling_error(n - k)
        )
        if math.log(height) <= log_ratio:
            return int(k), stream


@kernel
def binomial(n: int, p: float, stream: U64) -> tuple[int, U64]:
    rarer = min(p, 1 - p)
    if n * rarer < 10:
        k, stream = _binomial_by_search(n, rarer, stream)
    else:
        k, stream = _binomial_by_rejection(n, rarer, stream)
    return (k if p <= 0.5 else n - k), stream


@inline
def multinomial(n: int, V: int, p: Floats, row: int, counts: Floats, stream: U64) -> U64:
    """Count n tokens drawn from the distribution `p[row]`."""
    if n > FEW_TOKENS:
        # Summing the tail from the far end keeps the precision of rare variants.
        tail = 0.0
        for v in range(V - 1, -1, -1):
            tail += p[row, v]
            counts[v] = tail
        for v in range(V - 1):
            drawn = 0
            if n > 0:
                drawn, stream = binomial(n, p[row, v] / counts[v], stream)
            counts[v] = drawn
            n -= drawn
        counts[V - 1] = n
        return stream
    # A token is 32 bits, two to a word, and falls to the first variant whose bound exceeds it.
    total, so_far = 0.0, 0
    for v in range(V - 1):
        total += p[row, v]
        bound, under, position = U64(np.int64(total * 2.0**32 + 0.5)), 0, stream
        left = n
        while left > 0:
            position += STEP
            bits = mix(position)
            under += int(bits & LOW_HALF < bound) + int((bits >> HALF < bound) & (left > 1))
            left -= 2
        counts[v] = under - so_far
        so_far = under
    counts[V - 1] = n - so_far
    return stream + U64((n + 1) // 2) * STEP


@inline
def normal(stream: U64) -> tuple[float, U64]:
    """Marsaglia's polar method."""
    while True:
        u, stream = uniform(stream)
        v, stream = uniform(stream)
        u, v = 2 * u - 1, 2 * v - 1
        square = u * u + v * v
        if square < 1:
            return u * math.sqrt(-2 * math.log(square) / square), stream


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
    x = np.empty((N, V))
    stream = replica_key(seed, START, replica)
    for i in range(N):
        total = 0.0
        for v in range(V):
            u, stream = uniform(stream)
            x[i, v] = -math.log(u)
            total += x[i, v]
        for v in range(V):
            x[i, v] /= total
    return x
