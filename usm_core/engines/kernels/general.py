"""The discrete USM for any number of variants and any length of utterance."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import kernel
from .bits import ORDER, SPEECH, U64, replica_key, word
from .log import AFTER, HEARD, SPEAKER, TOKENS
from .schedule import BLOCK, Schedule, draw_order, speakers
from .speech import keep_frame, perceive, tidy, utter


class Rule(NamedTuple):
    M: Floats
    L: int
    lam: float
    #: The attention that each speaker is paid.
    attention: Floats
    bias_first: bool
    selection: float
    regularisation: float


@kernel
def run(
    state: Floats,
    seed: U64,
    first: int,
    t: int,
    stops: Ints,
    frames: Floats,
    schedule: Schedule,
    rule: Rule,
    log: Floats,
) -> None:
    M, L, lam, attention, bias_first, selection, regularisation = rule
    V = len(M)
    keep, per_token = 1 - lam, lam / L
    order = np.zeros(len(schedule.edges), np.uint64)
    scratch = np.empty(BLOCK, np.uint64)
    said, counts = np.empty((2, V)), np.empty(V)
    for r in range(len(state)):
        x = state[r]
        order_key = replica_key(seed, ORDER, first + r)
        speech_key = replica_key(seed, SPEECH, first + r)
        for s in range(len(stops)):
            for update in range(stops[s - 1] if s else t, stops[s]):
                draw_order(order, schedule, word(order_key, update), scratch)
                stream = word(speech_key, update)
                for n in range(len(log) or len(order)):
                    i, j = pair = speakers(order[n])
                    for a in range(2):
                        stream = utter(L, V, x, pair[a], M, bias_first, said, a, counts, stream)
                        if len(log):
                            for v in range(V):
                                log[n, a, TOKENS, v] = counts[v]
                    if selection or regularisation:
                        for a in range(2):
                            heard = L * perceive(said[a, 0] / L, selection, regularisation)
                            said[a, 0], said[a, 1] = heard, L - heard
                    to_i, to_j = per_token * attention[i], per_token * attention[j]
                    for v in range(V):
                        by_i, by_j = said[0, v], said[1, v]
                        x[i, v] = tidy(keep * x[i, v] + (per_token - to_j) * by_i + to_j * by_j)
                        x[j, v] = tidy(keep * x[j, v] + (per_token - to_i) * by_j + to_i * by_i)
                    if len(log):
                        for a in range(2):
                            log[n, a, SPEAKER, 0] = pair[a]
                            for v in range(V):
                                log[n, a, HEARD, v] = said[a, v] / L
                                log[n, a, AFTER, v] = x[pair[a], v]
            keep_frame(frames, r, s, x)
