"""Preferential attachment (Barabási and Albert): each newcomer brings k / 2 ties."""

from collections.abc import Iterator

import numpy as np

from ..network import Network
from . import complete
from .family import Family, Shape


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    founders = shape.k + 1
    # Each speaker is listed once per tie, so a uniform draw from the list prefers the popular.
    ends: list[int] = complete.build(Shape(founders), rng).edges.ravel().tolist()
    uniforms = _uniforms(rng)
    for newcomer in range(founders, shape.N):
        chosen: set[int] = set()
        while len(chosen) < shape.k // 2:
            chosen.add(ends[int(next(uniforms) * len(ends))])
        for neighbour in sorted(chosen):
            ends += neighbour, newcomer
    return Network(shape.N, np.array(ends))


def _uniforms(rng: np.random.RandomState) -> Iterator[float]:
    while True:
        yield from rng.random_sample(4096).tolist()


FAMILY = Family("scale-free", build, {"k": 4}, even="k")
