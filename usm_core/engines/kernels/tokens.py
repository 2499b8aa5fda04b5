"""The sHMF's token integrator.

Class d utters L * S_d tokens per update. They are dealt out over the update's steps as evenly as
whole numbers allow, and each token always has the same weight with its listeners. So the noise has
the SDE's variance whether a step holds thousands of tokens or, for a lone leaf, mostly none.
"""

from typing import NamedTuple

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel
from .batches import Batch, keep_frame, load_beliefs, replicas_in
from .bits import CLASS_SPEECH, U64, replica_key, word
from .simd import LaneArray, Lanes, empty, gather, to_float, to_word, width
from .speech import tidy, utter

#: A table of preferences has this many steps from a share of 0 to 1.
SHARES = 512


class Reduced(NamedTuple):
    """The reduced network, as both integrators see it."""

    M: Floats
    #: Entry (d, c) is lam * k_c * W_cd, the rate at which class c learns from class d.
    heard: Floats
    #: L * S_d.
    tokens: Floats
    steps: int
    bias_first: bool


class _Scratch(NamedTuple):
    #: Entry (d, c) is how far one token of class d moves class c.
    token_weight: Floats
    #: Each class's tokens in every step, those left over in an update, and the part carried over.
    deal: Ints
    said: LaneArray
    counts: LaneArray
    #: What each class heard in this step, by variant, and the weight of it all.
    learned: LaneArray
    weights: Floats


@inline
def _sway(x: LaneArray, d: int, n: int, swaying: Floats, scratch: _Scratch) -> None:
    """Class c favours variant c mod V, and takes some of class d's other tokens for it."""
    (V, K), said = scratch.learned.shape, scratch.said
    for c in range(K):
        favoured, place = c % V, SHARES * x[d, c % V]
        at = to_word(place)
        low = gather(swaying, at, favoured * (SHARES + 2))
        high = gather(swaying, at, favoured * (SHARES + 2) + 1)
        moved = scratch.token_weight[d, c] * (low + (place - to_float(at)) * (high - low))
        for v in range(V):
            scratch.learned[v, c] += moved * (n * (v == favoured) - said[0, v])


@inline
def _update(
    x: LaneArray,
    K: int,
    V: int,
    t: int,
    stream: Lanes,
    reduced: Reduced,
    swaying: Floats | None,
    scratch: _Scratch,
) -> None:
    M, _, tokens, steps, bias_first = reduced
    token_weight, deal, said, counts, learned, weights = scratch
    for d in range(K):
        # With edge weights the number of tokens is not whole; carry the fraction over.
        whole = int(tokens[d])
        fraction = tokens[d] - whole
        whole += int((t + 1) * fraction) - int(t * fraction)
        deal[d, 0], deal[d, 1] = divmod(whole, steps)
        deal[d, 2] = steps // 2
    for _step in range(steps):
        for d in range(K):
            debt = deal[d, 2] + deal[d, 1]
            extra = int(debt >= steps)
            n, deal[d, 2] = deal[d, 0] + extra, debt - extra * steps
            if n == 0:
                continue
            stream = utter(n, V, x, d, M, bias_first, said, 0, counts, stream)
            for v in range(V):
                amount = said[0, v]
                for c in range(K):
                    learned[v, c] += token_weight[d, c] * amount
            if swaying is not None:
                _sway(x, d, n, swaying, scratch)
            for c in range(K):
                weights[c] += token_weight[d, c] * n
        for c in range(K):
            # When lam is near L, tokens that happen to coincide can outweigh the old belief.
            # They then replace it, which keeps the step convex.
            weight, weights[c] = weights[c], 0
            for v in range(V):
                if weight <= 1:
                    x[c, v] = tidy((1 - weight) * x[c, v] + learned[v, c])
                else:
                    x[c, v] = tidy(learned[v, c] / weight)
                learned[v, c] = 0


@kernel
def run(
    beliefs: Floats,
    seed: U64,
    first: int,
    t: int,
    stops: Ints,
    frames: Floats,
    reduced: Reduced,
    swaying: Floats | None,
    batch: Batch,
) -> None:
    count, K, V = beliefs.shape
    example = to_float(replicas_in(batch, 0, 1))
    x = empty((K, V), example)
    scratch = _Scratch(
        empty((K, K), 0.0),
        empty((K, 3), K),
        empty((1, V), example),
        empty((V,), example),
        empty((V, K), example),
        empty((K,), 0.0),
    )
    for c in range(K):
        scratch.weights[c] = 0
        for v in range(V):
            scratch.learned[v, c] = 0
        for d in range(K):
            scratch.token_weight[d, c] = reduced.heard[d, c] / reduced.tokens[d]
    for r in range(0, count, len(batch)):
        load_beliefs(x, beliefs, r)
        key = replica_key(seed, CLASS_SPEECH, replicas_in(batch, r, count) + U64(first))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                # The paper's sizes are passed as constants, so that the compiler unrolls the loops.
                if swaying is not None:
                    _update(x, K, V, update, word(key, update), reduced, swaying, scratch)
                elif V == 2 and K == 2 and width(x) > 1:
                    _update(x, 2, 2, update, word(key, update), reduced, None, scratch)
                elif V == 2 and width(x) == 1:
                    _update(x, K, 2, update, word(key, update), reduced, None, scratch)
                else:
                    _update(x, K, V, update, word(key, update), reduced, None, scratch)
            keep_frame(frames, r, s, x)
