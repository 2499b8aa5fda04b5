"""Everyone is tied to everyone."""

import numpy as np

from ..network import Network
from .family import Family, Shape


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    return Network(shape.N, np.column_stack(np.triu_indices(shape.N, 1)))


FAMILY = Family(
    "complete", build, edges=lambda shape: shape.N * (shape.N - 1) // 2, is_regular=True
)
