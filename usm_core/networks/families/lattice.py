"""A square grid with open borders, filled row by row so that any N fits."""

import math

import numpy as np

from ..network import Network
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    speakers, columns = np.arange(parameters.N), width(parameters.N)
    left, upper = speakers[:-1][speakers[1:] % columns > 0], speakers[:-columns]
    return Network(
        parameters.N,
        np.concatenate(
            [np.column_stack([left, left + 1]), np.column_stack([upper, upper + columns])]
        ),
    )


def width(N: int) -> int:
    return math.isqrt(N - 1) + 1


FAMILY = Family("lattice", build, edges=lambda parameters: 2 * parameters.N)
