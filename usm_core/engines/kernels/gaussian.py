"""Gaussian noise on a distribution, and ways of keeping the result in range."""

import math

from ...support.arrays import Floats
from ...support.jit import inline
from .bits import U64
from .normal import normal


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
    V: int, u: Floats, M: Floats, bias_first: bool, tokens: float, learning: float, stream: U64
) -> U64:
    """Turn the distribution u[0] into a Gaussian utterance of `tokens` tokens, by BISS.

    The control function is read for the noise as it stands after M and after learning at the rate
    `learning`. D has a reaction channel for each pair of variants. The channels act in turn, each
    on its own pair's share, so the two-variant control function serves for any V. u[1] is scratch.
    """
    q = 0.0
    for v in range(V):
        q += (1 - M[v, v]) / V
        u[1, v] = u[0, v]
    # For two variants M shrinks the noise by 1 - m1 - m2.
    effect = learning * (1.0 if bias_first else max(abs(1 - q * V / (V - 1)), 1e-9))
    sigma, eps = effect / math.sqrt(tokens), learning * q / (V - 1)
    for v in range(V):
        for w in range(v + 1, V):
            z, stream = normal(stream)
            pair = u[1, v] + u[1, w]
            if pair > 0:
                change = pair * damped_noise(u[1, v] / pair, sigma, z, eps)
                u[1, v] += change
                u[1, w] -= change
                u[0, v] += change / effect
                u[0, w] -= change / effect
    return stream


@inline
def add_plain_noise(V: int, u: Floats, tokens: float, stream: U64) -> U64:
    """Add D(u[0]) xi / sqrt(tokens) to u[0], with D in its Jacobi form. u[1] is scratch."""
    total = 0.0
    for v in range(V):
        z, stream = normal(stream)
        u[1, v] = z * math.sqrt(u[0, v] / tokens)
        total += u[1, v]
    for v in range(V):
        u[0, v] += u[1, v] - u[0, v] * total
    return stream


@inline
def clip(V: int, x: Floats, row: int) -> int:
    """Make x[row] a distribution again. Returns 1 if it had left the range, beyond rounding."""
    total, lowest = 0.0, 0.0
    for v in range(V):
        lowest = min(lowest, x[row, v])
        x[row, v] = x[row, v] if x[row, v] > 1e-200 else 0.0
        total += x[row, v]
    for v in range(V):
        x[row, v] /= total
    return int(lowest < -1e-12)
