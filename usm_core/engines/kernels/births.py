"""Generations: children take the places of those who have reached the lifespan."""

from typing import NamedTuple

from ...support.arrays import Floats, Ints
from ...support.jit import inline
from .speech import tidy


class Generations(NamedTuple):
    #: 0 if nobody is ever replaced.
    lifespan: int
    youngest_first: Ints
    #: Speaker i's neighbours and their weights are at starts[i] up to starts[i + 1].
    starts: Ints
    neighbours: Ints
    weights: Floats


@inline
def replace_the_old(x: Floats, z: Floats, t: int, rule: Generations, children: Floats) -> None:
    """At time t, each child starts from her neighbours' mean belief, and sees no trend."""
    lifespan, speakers, starts, neighbours, weights = rule
    (N, V), first_age = x.shape, -t % lifespan
    low, high = -(-first_age * N // lifespan), -(-(first_age + 1) * N // lifespan)
    # Neighbours who are born together both hear the old, so their order does not matter.
    for place in range(low, high):
        i = speakers[place]
        for v in range(V):
            heard = total = 0.0
            for n in range(starts[i], starts[i + 1]):
                heard += weights[n] * x[neighbours[n], v]
                total += weights[n]
            children[place - low, v] = tidy(heard / total) if total else x[i, v]
    for place in range(low, high):
        for v in range(V):
            x[speakers[place], v] = children[place - low, v]
        z[speakers[place]] = children[place - low, 0]
