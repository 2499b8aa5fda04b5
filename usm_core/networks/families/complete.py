"""Everyone is tied to everyone."""

import numpy as np

from ..network import Network
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    return Network(parameters.N, np.column_stack(np.triu_indices(parameters.N, 1)))


FAMILY = Family(
    "complete",
    build,
    edges=lambda parameters: parameters.N * (parameters.N - 1) // 2,
    is_regular=True,
)
