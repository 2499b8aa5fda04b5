"""A square grid with open borders, filled row by row so that any N fits."""

import math

import numpy as np

from ..network import Network
from .family import Family, Shape


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    speakers, columns = np.arange(shape.N), width(shape.N)
    left, upper = speakers[:-1][speakers[1:] % columns > 0], speakers[:-columns]
    return Network(
        shape.N,
        np.concatenate(
            [np.column_stack([left, left + 1]), np.column_stack([upper, upper + columns])]
        ),
    )


def width(N: int) -> int:
    return math.isqrt(N - 1) + 1


FAMILY = Family("lattice", build, edges=lambda shape: 2 * shape.N)
