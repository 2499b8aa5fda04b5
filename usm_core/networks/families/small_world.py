"""A ring with some ties moved at random (Watts and Strogatz)."""

import numpy as np

from ..codes import is_among, is_faulty
from ..network import Network
from . import ring
from .family import Family, FamilyParameters

# In a nearly complete network a tie may have nowhere to go; it then stays where it is.
ATTEMPTS = 20


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    edges = ring.build(parameters, rng).edges.copy()
    moving = np.flatnonzero(rng.random_sample(len(edges)) < parameters.rewire)
    for _ in range(ATTEMPTS):
        if not len(moving):
            break
        moved = edges[moving]
        moved[:, 1] = rng.randint(parameters.N, size=len(moving), dtype=np.int64)
        refused = is_faulty(moved) | is_among(moved, edges)
        edges[moving[~refused]] = moved[~refused]
        moving = moving[refused]
    return Network(parameters.N, edges)


FAMILY = Family("small-world", build, {"k": 4, "rewire": 0.1}, even="k")
