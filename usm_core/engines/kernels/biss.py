"""The paper's integrator for the sHMF: the backward implicit split step."""

import numpy as np

from ...arrays import Floats, Ints
from ...jit import kernel
from .bits import CLASS_SPEECH, U64, replica_key, word
from .continuous import BISS, speak
from .gaussian import clip
from .speech import keep_frame
from .tokens import Reduced


@kernel
def run(
    state: Floats, seed: U64, first: int, t: int, stops: Ints, frames: Floats, reduced: Reduced
) -> int:
    M, heard, tokens, steps, bias_first = reduced
    K, V = state.shape[1:]
    dt = 1 / steps
    learning = np.zeros(K)
    for d in range(K):
        for c in range(K):
            learning[c] += heard[d, c]
    scratch, said = np.empty((2, V)), np.empty((K, V))
    clips = 0
    for r in range(len(state)):
        x = state[r]
        key = replica_key(seed, CLASS_SPEECH, first + r)
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                stream = word(key, update)
                for _ in range(steps):
                    for d in range(K):
                        said_in_step, rate = tokens[d] * dt, learning[d] * dt
                        stream = speak(
                            BISS, said_in_step, rate, x, d, M, bias_first, said, d, scratch, stream
                        )
                    for c in range(K):
                        for v in range(V):
                            pull = -learning[c] * x[c, v]
                            for d in range(K):
                                pull += heard[d, c] * said[d, v]
                            x[c, v] += pull * dt
                        clips += clip(x, c)
            keep_frame(frames, r, s, x)
    return clips
