"""The binomial distribution, by inversion, in a time that does not grow with n."""

import math

import numpy as np

from ...support.jit import apart, inline
from .bits import U64, uniform
from .normal import normal

#: From this variance on, `quantile` holds.
WIDE = 2.0
#: A share of the mode's mass that no longer changes a sum of floats.
_NEGLIGIBLE = 1e-18


@apart
def binomial(n: int, p: float, stream: U64) -> tuple[int, U64]:
    if n * p * (1 - p) >= WIDE:
        z, stream = normal(stream)
        return quantile(n, p, z), stream
    u, stream = uniform(stream)
    k = _by_search(n, min(p, 1 - p), u)
    return (k if p <= 0.5 else n - k), stream


@inline
def quantile(n: int, p: float, z: float) -> int:
    """The count that has the same rank among binomials as z has among normals.

    It is the whole part of a Cornish-Fisher expansion, unless that comes within its own error of a
    whole number. The tests hold the bound on the error against the exact distribution.
    """
    mean, pq, square = n * p, p * (1 - p), z * z
    spread, inverse = math.sqrt(n * pq), 1 / (n * pq)
    # Leaving the mean's whole part out keeps the fraction's precision for any n.
    base = int(mean)
    offset = (mean - base + (2 + 2 * p + (1 - 2 * p) * square) * (1 / 6)) + spread * z * (
        1 + (14 * pq - 2 - (1 + 2 * pq) * square) * (1 / 72) * inverse
    )
    error = (0.05 + square * (0.025 + square * 0.0125)) * inverse
    whole = np.floor(offset)
    k = base + int(whole)
    if abs(offset - whole - 0.5) < 0.5 - error and 0 <= k <= n:
        return k
    # Counting from the nearer tail keeps the precision of a rank close to 1.
    k = _by_summation(n, p if z < 0 else 1 - p, math.erfc(abs(z) * math.sqrt(0.5)) / 2)
    return k if z < 0 else n - k


@inline
def _by_summation(n: int, p: float, u: float) -> int:
    """Invert exactly. Masses are relative to the mode's, so no factorial is needed."""
    odds, mode = p / (1 - p), int((n + 1) * p)
    total, mass, k = 1.0, 1.0, mode
    while k < n and mass > _NEGLIGIBLE:
        k += 1
        mass *= odds * (n - k + 1) / k
        total += mass
    mass, k = 1.0, mode
    while k > 0 and mass > _NEGLIGIBLE * u:
        mass *= k / (odds * (n - k + 1))
        total += mass
        k -= 1
    return _climb(n, odds, k, mass, u * total)


@inline
def _by_search(n: int, p: float, u: float) -> int:
    # P(0) is at least 1 - np, which avoids a logarithm when a variant is very rare.
    if u < 1 - n * p:
        return 0
    return _climb(n, p / (1 - p), 0, math.exp(n * math.log1p(-p)), u)


@inline
def _climb(n: int, odds: float, k: int, mass: float, u: float) -> int:
    """Go up from k, which has this mass, until the masses add up to u."""
    while u > mass > 0 and k < n:
        u -= mass
        k += 1
        mass *= odds * (n - k + 1) / k
    return k
