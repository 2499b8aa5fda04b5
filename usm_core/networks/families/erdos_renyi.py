"""Each pair is tied with probability k / (N - 1)."""

import numpy as np

from ..network import Network
from .family import Family, FamilyParameters
from .pairs import random_pairs, tie_in_loners


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    edges = random_pairs(parameters.N, parameters.k / (parameters.N - 1), rng)
    return Network(parameters.N, tie_in_loners(edges, np.zeros(parameters.N, np.int64), rng))


FAMILY = Family("Erdős–Rényi", build, {"k": 6})
