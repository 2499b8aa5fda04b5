"""The token integrator for two variants and one replica. It gives the numbers of `tokens.py`.

Every update deals its tokens alike, so the deal and its weights are worked out once. What the
classes hear is added up eight classes at a time, in registers.
"""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel
from .batches import SIMD
from .binomial import binomial
from .bits import CLASS_SPEECH, HALF, LOW_HALF, STEP, U64, mix, replica_key, word
from .samplers import FEW_TOKENS
from .simd import WIDTH, LaneArray, eight, empty, peek, poke, spread, to_float, to_word
from .speech import tidy
from .tokens import Reduced

_MOST_ENTRIES = 2**18


class Deal(NamedTuple):
    M: Floats
    bias_first: bool
    #: By step and class: the tokens that it speaks, and the share of its belief that it keeps.
    tokens: Ints
    kept: Floats
    #: Entry (d, c) is how far one token of class d moves class c. Rows are whole vectors long.
    token_weight: Floats


def deal_of(reduced: Reduced) -> Deal | None:
    """None if the deal differs between updates, is too long to keep, or outweighs a belief."""
    M, heard, tokens, steps, bias_first = reduced
    if len(M) != 2 or (tokens % 1).any() or steps * len(tokens) > _MOST_ENTRIES:
        return None
    whole, left = np.divmod(tokens.astype(np.int64), steps)
    dealt = whole + np.diff((steps // 2 + np.arange(steps + 1)[:, None] * left) // steps, axis=0)
    token_weight = np.pad(heard / tokens[:, None], ((0, 0), (0, -len(tokens) % WIDTH)))
    weights = np.zeros((steps, token_weight.shape[1]))
    # In the order in which the other kernel adds them up.
    for spoken, row in zip(dealt.T, token_weight, strict=True):
        weights += row * spoken[:, None]
    return Deal(M, bias_first, dealt, 1 - weights, token_weight) if weights.max() <= 1 else None


@inline
def _utter(n: int, x1: float, x2: float, deal: Deal, stream: U64) -> tuple[float, float, U64]:
    """How many of n tokens are heard as either variant."""
    M = deal.M
    if deal.bias_first:
        x1, x2 = M[0, 0] * x1 + M[0, 1] * x2, M[1, 0] * x1 + M[1, 1] * x2
    if n > FEW_TOKENS:
        count, stream = binomial(n, x1 / (x2 + x1), stream)
    else:
        bound, count, left = to_word(x1 * 2.0**32 + 0.5), 0, n
        while left > 1:
            stream += STEP
            pair, left = mix(stream), left - 2
            count += int(pair & LOW_HALF < bound) + int(pair >> HALF < bound)
            # An end that the compiler cannot foresee keeps it from vectorising so short a loop.
            if count > n:
                break
        if left:
            stream += STEP
            count += int(mix(stream) & LOW_HALF < bound)
    first, second = float(count), float(n - count)
    if deal.bias_first:
        return first, second, stream
    return M[0, 0] * first + M[0, 1] * second, M[1, 0] * first + M[1, 1] * second, stream


@inline
def _update_two(x: LaneArray, stream: U64, deal: Deal) -> None:
    """Each step waits for the one before, so two classes, such as a star's, stay in registers."""
    (a1, b1), (a2, b2) = (peek(x, 0, 0), peek(x, 0, 1)), (peek(x, 1, 0), peek(x, 1, 1))
    w = deal.token_weight
    for step in range(len(deal.tokens)):
        by_a1, by_a2, stream = _utter(deal.tokens[step, 0], a1, a2, deal, stream)
        by_b1, by_b2, stream = _utter(deal.tokens[step, 1], b1, b2, deal, stream)
        a1 = tidy(deal.kept[step, 0] * a1 + (w[0, 0] * by_a1 + w[1, 0] * by_b1))
        a2 = tidy(deal.kept[step, 0] * a2 + (w[0, 0] * by_a2 + w[1, 0] * by_b2))
        b1 = tidy(deal.kept[step, 1] * b1 + (w[0, 1] * by_a1 + w[1, 1] * by_b1))
        b2 = tidy(deal.kept[step, 1] * b2 + (w[0, 1] * by_a2 + w[1, 1] * by_b2))
    for v, c, share in ((0, 0, a1), (0, 1, b1), (1, 0, a2), (1, 1, b2)):
        poke(x, v, c, share)


@inline
def _update(x: LaneArray, stream: U64, deal: Deal, said: Floats) -> None:
    K, blocks = len(said), x.shape[1]
    for step in range(len(deal.tokens)):
        for d in range(K):
            x1, x2 = peek(x, 0, d), peek(x, blocks, d)
            said[d, 0], said[d, 1], stream = _utter(deal.tokens[step, d], x1, x2, deal, stream)
        for block in range(blocks):
            first = second = 0.0 * x[0, block]
            for d in range(K):
                weight = eight(deal.token_weight, d * blocks + block)
                first, second = first + weight * said[d, 0], second + weight * said[d, 1]
            kept = eight(deal.kept, step * blocks + block)
            x[0, block] = tidy(kept * x[0, block] + first)
            x[1, block] = tidy(kept * x[1, block] + second)


@kernel
def run(
    beliefs: Floats, seed: U64, first: int, t: int, stops: Ints, frames: Floats, deal: Deal
) -> None:
    K, blocks = beliefs.shape[1], deal.kept.shape[1] // WIDTH
    x, said = empty((2, blocks), to_float(spread(SIMD))), empty((K, 2), 0.0)
    for r in range(len(beliefs)):
        for c in range(blocks * WIDTH):
            for v in range(2):
                poke(x, v * blocks, c, beliefs[r, c, v] if c < K else 0.0)
        key = replica_key(seed, CLASS_SPEECH, U64(first + r))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                if K == 2:
                    _update_two(x, word(key, update), deal)
                else:
                    _update(x, word(key, update), deal, said)
            for c in range(K):
                for v in range(2):
                    frames[r, s, c, v] = peek(x, v * blocks, c)
