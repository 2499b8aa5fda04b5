"""The discrete USM for any number of variants and any length of utterance."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import kernel
from .bits import ORDER, SPEECH, U64, replica_key, word
from .schedule import BLOCK, Schedule, draw_order, speakers
from .speech import keep_frame, tidy, utter


class Rule(NamedTuple):
    M: Floats
    L: int
    lam: float
    h: float
    bias_first: bool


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
) -> None:
    M, L, lam, h, bias_first = rule
    V = len(M)
    keep, own, other = 1 - lam, lam * (1 - h) / L, lam * h / L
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
                for edge in order:
                    i, j = speakers(edge)
                    stream = utter(L, V, x, i, M, bias_first, said, 0, counts, stream)
                    stream = utter(L, V, x, j, M, bias_first, said, 1, counts, stream)
                    for v in range(V):
                        x[i, v] = tidy(keep * x[i, v] + own * said[0, v] + other * said[1, v])
                        x[j, v] = tidy(keep * x[j, v] + own * said[1, v] + other * said[0, v])
            keep_frame(frames, r, s, x)
