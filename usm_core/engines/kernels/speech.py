"""Small steps on one row of beliefs, shared by the kernels that take any V.

V is an argument throughout, so that a caller can make it a constant.
"""

from ...support.arrays import Floats
from ...support.jit import inline
from .samplers import multinomial
from .simd import LaneArray, Lanes, where


@inline
def bias(V: int, M: Floats, x: LaneArray, row: int, out: LaneArray, out_row: int) -> None:
    """out[out_row] = M x[row]"""
    for v in range(V):
        total = 0.0
        for w in range(V):
            total += M[v, w] * x[row, w]
        out[out_row, v] = total


@inline
def utter(
    n: int,
    V: int,
    x: LaneArray,
    row: int,
    M: Floats,
    bias_first: bool,
    out: LaneArray,
    out_row: int,
    counts: LaneArray,
    stream: Lanes,
) -> Lanes:
    """Speak n tokens from x[row]. `out[out_row]` receives how many of each variant are heard."""
    if bias_first:
        bias(V, M, x, row, out, out_row)
        stream = multinomial(n, V, out, out_row, counts, stream)
        for v in range(V):
            out[out_row, v] = counts[v]
        return stream
    stream = multinomial(n, V, x, row, counts, stream)
    for v in range(V):
        total = 0.0
        for w in range(V):
            total += M[v, w] * counts[w]
        out[out_row, v] = total
    return stream


@inline
def regularised(u: Lanes, regularisation: float) -> Lanes:
    """The share of variant 1 that a listener takes an utterance to have, before selection."""
    return u + regularisation * u * (1 - u) * (2 * u - 1)


@inline
def favour(V: int, L: int, share: Lanes, favoured: int, said: LaneArray, row: int) -> None:
    """Of the L tokens in said[row], this share becomes the favoured variant's.

    The others shrink in proportion.
    """
    heard = L * at_most_one(share)
    if V == 2:
        said[row, 1 - favoured] = L - heard
    else:
        said[row, favoured] = others = 0 * heard
        for v in range(V):
            others = others + said[row, v]
        kept = (L - heard) / where(0.0 < others, others, 1.0)
        for v in range(V):
            said[row, v] = kept * said[row, v]
    said[row, favoured] = heard


@inline
def at_most_one(share: Lanes) -> Lanes:
    return where(share < 1.0, share, 1.0)


@inline
def tidy(share: Lanes) -> Lanes:
    """Undo rounding past 0 or 1, and flush a dying variant before it becomes a slow denormal."""
    return where(1e-200 < share, at_most_one(share), 0.0)
