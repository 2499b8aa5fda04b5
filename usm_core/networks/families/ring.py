"""A circle on which each speaker is tied to her k nearest neighbours."""

import numpy as np

from ..network import Network
from . import complete
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    N, reach = parameters.N, parameters.k // 2
    if parameters.k == N - 1:
        return complete.build(parameters, rng)
    speakers = np.repeat(np.arange(N), reach)
    return Network(
        N, np.column_stack([speakers, (speakers + np.tile(np.arange(reach), N) + 1) % N])
    )


FAMILY = Family("ring", build, {"k": 2}, even="k", is_regular=True)
