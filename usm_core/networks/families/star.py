"""A hub, speaker 0, tied to N - 1 leaves."""

import numpy as np

from ..network import Network
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    leaves = np.arange(1, parameters.N)
    return Network(parameters.N, np.column_stack([np.zeros_like(leaves), leaves]))


FAMILY = Family("star", build, edges=lambda parameters: parameters.N - 1)
