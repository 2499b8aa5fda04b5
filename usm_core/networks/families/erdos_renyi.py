"""Each pair is tied with probability k / (N - 1)."""

import numpy as np

from ..network import Network
from .family import Family, Shape
from .pairs import random_pairs, tie_in_loners


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    edges = random_pairs(shape.N, shape.k / (shape.N - 1), rng)
    return Network(shape.N, tie_in_loners(edges, np.zeros(shape.N, np.int64), rng))


FAMILY = Family("Erdős–Rényi", build, {"k": 6})
