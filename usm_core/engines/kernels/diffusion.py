"""The Kramers-Moyal SDE, one for each speaker, by a split step that stays in range."""

from typing import NamedTuple

from ...support.arrays import Floats, Ints
from ...support.jit import kernel
from .batches import keep_frame
from .bits import DIFFUSION, U64, replica_key, word
from .samplers import multinomial
from .simd import empty
from .speech import bias, tidy


class Step(NamedTuple):
    per_update: int
    M: Floats
    edges: Ints
    #: By edge: how far the two ends move toward each other in a step.
    pull: Floats
    #: By speaker: how far she moves toward M x in a step.
    bias_rate: Floats
    #: By speaker: how many tokens stand for a step's noise, and the weight of each.
    tokens: Ints
    weight: Floats


@kernel
def run(
    beliefs: Floats, seed: U64, first: int, t: int, stops: Ints, frames: Floats, step: Step
) -> None:
    per_update, M, edges, pull, bias_rate, tokens, weight = step
    N, V = beliefs.shape[1:]
    change, counts = empty((N, V), 0.0), empty((V,), 0.0)
    for r in range(len(beliefs)):
        x = beliefs[r]
        key = replica_key(seed, DIFFUSION, U64(first + r))
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                stream = word(key, update)
                for _ in range(per_update):
                    for i in range(N):
                        stream = multinomial(tokens[i], V, x, i, counts, stream)
                        for v in range(V):
                            x[i, v] += weight[i] * (counts[v] - tokens[i] * x[i, v])
                        bias(V, M, x, i, change, i)
                        for v in range(V):
                            change[i, v] = bias_rate[i] * (change[i, v] - x[i, v])
                    for e in range(len(edges)):
                        i, j = edges[e, 0], edges[e, 1]
                        for v in range(V):
                            flow = pull[e] * (x[j, v] - x[i, v])
                            change[i, v] += flow
                            change[j, v] -= flow
                    for i in range(N):
                        # The change conserves the sum but does not restore it after rounding.
                        total = 0.0
                        for v in range(V):
                            x[i, v] = tidy(x[i, v] + change[i, v])
                            total += x[i, v]
                        for v in range(V):
                            x[i, v] /= total
            keep_frame(frames, r, s, x)
