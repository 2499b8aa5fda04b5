"""The paper's integrator for the sHMF: the backward implicit split step."""

import math

import numpy as np

from ...arrays import Floats, Ints
from ...jit import kernel
from .bits import CLASS_SPEECH, U64, replica_key, word
from .gaussian import add_damped_noise, clip
from .speech import bias, keep_frame
from .tokens import Reduced


@kernel
def run(
    state: Floats, seed: U64, first: int, t: int, stops: Ints, frames: Floats, reduced: Reduced
) -> int:
    M, heard, tokens, steps, bias_first = reduced
    K, V = state.shape[1:]
    dt = 1 / steps
    q = 1 - np.trace(M) / V
    # For two variants this is 1 - m1 - m2, the factor by which M shrinks the noise.
    shrink = 1.0 if bias_first else max(abs(1 - q * V / (V - 1)), 1e-9)
    learning = np.zeros(K)
    for d in range(K):
        for c in range(K):
            learning[c] += heard[d, c]
    plain, noisy, said = np.empty((1, V)), np.empty((1, V)), np.empty((K, V))
    clips = 0
    for r in range(len(state)):
        x = state[r]
        key = replica_key(seed, CLASS_SPEECH, first + r)
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                stream = word(key, update)
                for _ in range(steps):
                    for d in range(K):
                        if bias_first:
                            bias(M, x, d, plain, 0)
                        for v in range(V):
                            noisy[0, v] = plain[0, v] = plain[0, v] if bias_first else x[d, v]
                        # The control function is read with the class's effective sigma, that is,
                        # for the noise as it stands after learning. Scale it back to an utterance.
                        effect = learning[d] * shrink
                        sigma = effect / math.sqrt(tokens[d])
                        eps = q / (V - 1) * learning[d] * dt
                        stream = add_damped_noise(noisy, 0, sigma, math.sqrt(dt), eps, stream)
                        for v in range(V):
                            noise = (noisy[0, v] - plain[0, v]) / (effect * dt)
                            said[d, v] = noisy[0, v] = plain[0, v] + noise
                        if not bias_first:
                            bias(M, noisy, 0, said, d)
                    for c in range(K):
                        for v in range(V):
                            pull = -learning[c] * x[c, v]
                            for d in range(K):
                                pull += heard[d, c] * said[d, v]
                            x[c, v] += pull * dt
                        clips += clip(x, c)
            keep_frame(frames, r, s, x)
    return clips
