"""A hub, speaker 0, tied to N - 1 leaves."""

import numpy as np

from ..network import Network
from .family import Family, Shape


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    leaves = np.arange(1, shape.N)
    return Network(shape.N, np.column_stack([np.zeros_like(leaves), leaves]))


FAMILY = Family("star", build, edges=lambda shape: shape.N - 1)
