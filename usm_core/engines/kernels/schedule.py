"""Which edges interact in an update, and in what order."""

from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Words
from ...jit import inline, kernel
from .bits import HALF, LOW_HALF, STEP, U64, below, mix, padded, uniform

#: Random words are made this many at a time, so that they stay in the first-level cache.
BLOCK = 1024


class Schedule(NamedTuple):
    #: Each edge as one word, a speaker in each half.
    edges: Words
    sweep: bool
    #: Walker's alias table, empty unless edges are drawn by weight.
    stay: Floats
    alias: Ints


@inline
def speakers(edge: U64) -> tuple[Any, Any]:
    """The two ends. They stay unsigned, which spares Numba's check for negative indices."""
    return edge & LOW_HALF, edge >> HALF


@inline
def draw_order(order: Words, schedule: Schedule, stream: U64, scratch: Words) -> None:
    edges, stay, alias = schedule.edges, schedule.stay, schedule.alias
    E = len(edges)
    if len(stay):
        for e in range(E):
            stream += STEP
            pick = below(mix(stream), E)
            u, stream = uniform(stream)
            other = U64(alias[pick])
            order[e] = edges[pick if u < stay[pick] else other]
        return
    for start in range(0, E, BLOCK):
        count = min(BLOCK, E - start)
        bound, growth = (start + 1, 1) if schedule.sweep else (E, 0)
        for n in range(padded(count)):
            stream += STEP
            scratch[n] = below(mix(stream), bound)
            bound += growth
        if schedule.sweep:
            # The inside-out shuffle builds the order from nothing, so updates stay independent.
            for n in range(count):
                place = scratch[n]
                order[U64(start + n)] = order[place]
                order[place] = edges[U64(start + n)]
        else:
            for n in range(count):
                order[U64(start + n)] = edges[scratch[n]]


@kernel
def alias_table(rates: Floats) -> tuple[Floats, Ints]:
    """For rates of mean 1: a uniform pick e stands with chance stay[e], or becomes alias[e]."""
    stay, alias = rates.copy(), np.arange(len(rates))
    light = [e for e in range(len(rates)) if rates[e] < 1]
    heavy = [e for e in range(len(rates)) if rates[e] >= 1]
    while len(light) and len(heavy):
        e, donor = light.pop(), heavy[-1]
        alias[e] = donor
        stay[donor] -= 1 - stay[e]
        if stay[donor] < 1:
            light.append(heavy.pop())
    return stay, alias
