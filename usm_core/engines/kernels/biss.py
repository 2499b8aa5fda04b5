"""The paper's integrator for the sHMF: the backward implicit split step."""

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel
from .batches import keep_frame
from .bits import CLASS_SPEECH, U64, replica_key, word
from .continuous import BISS, speak
from .gaussian import clip
from .simd import empty
from .tokens import Reduced


@inline
def _update(
    K: int,
    V: int,
    x: Floats,
    stream: U64,
    reduced: Reduced,
    learning: Floats,
    said: Floats,
    u: Floats,
) -> int:
    M, heard, tokens, steps, bias_first = reduced
    dt, clips = 1 / steps, 0
    for _ in range(steps):
        for d in range(K):
            n, rate = tokens[d] * dt, learning[d] * dt
            stream = speak(BISS, V, n, rate, x, d, M, bias_first, said, d, u, stream)
        for c in range(K):
            for v in range(V):
                pull = -learning[c] * x[c, v]
                for d in range(K):
                    pull += heard[d, c] * said[d, v]
                x[c, v] += pull * dt
            clips += clip(V, x, c)
    return clips


@kernel
def run(
    beliefs: Floats, seed: U64, first: int, t: int, stops: Ints, frames: Floats, reduced: Reduced
) -> int:
    K, V = beliefs.shape[1:]
    learning, said, u = empty((K,), 0.0), empty((K, V), 0.0), empty((2, V), 0.0)
    for c in range(K):
        learning[c] = 0
        for d in range(K):
            learning[c] += reduced.heard[d, c]
    clips = 0
    for r in range(len(beliefs)):
        x = beliefs[r]
        key = replica_key(seed, CLASS_SPEECH, U64(first + r))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                # The star's sizes are passed as constants, so that the compiler unrolls the loops.
                if V == 2 and K == 2:
                    clips += _update(2, 2, x, word(key, update), reduced, learning, said, u)
                else:
                    clips += _update(K, V, x, word(key, update), reduced, learning, said, u)
            keep_frame(frames, r, s, x)
    return clips
