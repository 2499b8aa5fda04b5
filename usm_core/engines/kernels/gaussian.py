"""Gaussian noise on a distribution, and the two ways of keeping the result in range."""

import math

from ...arrays import Floats
from ...jit import inline
from .bits import U64
from .samplers import normal


@inline
def damped_noise(y: float, sigma: float, dW: float, eps: float) -> float:
    """The balanced step sigma sqrt(y (1 - y)) dW / (1 + d1(y) |dW|), with the paper's d1."""
    nearer = min(y, 1 - y)
    if nearer <= 0:
        return 0.0
    guarded = min(max(nearer, eps), 0.5)
    control = abs(sigma) * math.sqrt((1 - guarded) / guarded)
    return sigma * math.sqrt(y * (1 - y)) * dW / (1 + control * abs(dW))


@inline
def add_damped_noise(
    u: Floats, row: int, sigma: float, root_dt: float, eps: float, stream: U64
) -> U64:
    """Add sigma D(u[row]) dW to u[row], damped near the boundary.

    D has one reaction channel for each pair of variants. The channels act in turn, each on its
    own pair's share, so the two-variant control function serves for any V.
    """
    for v in range(u.shape[1]):
        for w in range(v + 1, u.shape[1]):
            z, stream = normal(stream)
            pair = u[row, v] + u[row, w]
            if pair > 0:
                change = pair * damped_noise(u[row, v] / pair, sigma, z * root_dt, eps)
                u[row, v] += change
                u[row, w] -= change
    return stream


@inline
def clip(x: Floats, row: int) -> int:
    """Make x[row] a distribution again. Returns 1 if it had left the range, beyond rounding."""
    total, lowest = 0.0, 0.0
    for v in range(x.shape[1]):
        lowest = min(lowest, x[row, v])
        x[row, v] = x[row, v] if x[row, v] > 1e-200 else 0.0
        total += x[row, v]
    for v in range(x.shape[1]):
        x[row, v] /= total
    return int(lowest < -1e-12)
