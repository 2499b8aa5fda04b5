"""A ring with some ties moved at random (Watts and Strogatz)."""

import numpy as np

from ..network import Network
from . import ring
from .family import Family, Shape
from .pairs import is_faulty

# In a nearly complete network a tie may have nowhere to go; it then stays where it is.
ATTEMPTS = 20


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    edges = ring.build(shape, rng).edges.astype(np.int64)
    moving = np.flatnonzero(rng.random_sample(len(edges)) < shape.rewire)
    for _ in range(ATTEMPTS):
        if not len(moving):
            break
        moved = edges[moving]
        moved[:, 1] = rng.randint(shape.N, size=len(moving), dtype=np.int64)
        refused = is_faulty(np.concatenate([edges, moved]), shape.N)[len(edges) :]
        edges[moving[~refused]] = moved[~refused]
        moving = moving[refused]
    return Network(shape.N, edges)


FAMILY = Family("small-world", build, {"k": 4, "rewire": 0.1}, even="k")
