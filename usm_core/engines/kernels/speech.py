"""Small steps on one row of beliefs, shared by the kernels that take any V.

V is an argument throughout, so that a caller can make it a constant.
"""

from ...arrays import Floats
from ...jit import inline
from .bits import U64
from .samplers import multinomial


@inline
def bias(V: int, M: Floats, x: Floats, row: int, out: Floats, out_row: int) -> None:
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
    x: Floats,
    row: int,
    M: Floats,
    bias_first: bool,
    out: Floats,
    out_row: int,
    counts: Floats,
    stream: U64,
) -> U64:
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
def perceive(u: float, selection: float, regularisation: float) -> float:
    """The share of variant 1 that a listener takes an utterance to have."""
    u += regularisation * u * (1 - u) * (2 * u - 1)
    return min(1.0, (1 + selection) * u)


@inline
def tidy(share: float) -> float:
    """Undo rounding past 0 or 1, and flush a dying variant before it becomes a slow denormal."""
    return min(share, 1.0) if share > 1e-200 else 0.0


@inline
def keep_frame(frames: Floats, r: int, s: int, x: Floats) -> None:
    for row in range(x.shape[0]):
        for v in range(x.shape[1]):
            frames[r, s, row, v] = x[row, v]
