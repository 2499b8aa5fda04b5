"""A circle on which each speaker is tied to her k nearest neighbours."""

import numpy as np

from ..network import Network
from . import complete
from .family import Family, Shape


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    N, reach = shape.N, shape.k // 2
    if shape.k == N - 1:
        return complete.build(shape, rng)
    speakers = np.repeat(np.arange(N), reach)
    return Network(
        N, np.column_stack([speakers, (speakers + np.tile(np.arange(reach), N) + 1) % N])
    )


FAMILY = Family("ring", build, {"k": 2}, even="k", is_regular=True)
