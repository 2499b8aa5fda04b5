"""A random network in which everyone has exactly k neighbours."""

import numpy as np

from ...support.arrays import Ints
from ..codes import is_among, is_faulty
from ..network import Network
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    N, k = parameters.N, parameters.k
    if 2 * k < N:
        return Network(N, _sparse(N, k, rng))
    # Random pairing rarely works in a dense network, so draw the missing ties instead.
    everyone = np.column_stack(np.triu_indices(N, 1))
    return Network(N, everyone[~is_among(everyone, _sparse(N, N - 1 - k, rng))])


def _sparse(N: int, k: int, rng: np.random.RandomState) -> Ints:
    """Pair the edge ends at random, then mend the loops and repeats."""
    while True:
        ends = np.repeat(np.arange(N, dtype=np.uint32), k)
        rng.shuffle(ends)
        if _mend(edges := ends.reshape(-1, 2), rng):
            return edges


def _mend(edges: Ints, rng: np.random.RandomState) -> bool:
    """Swap ends between faulty and sound edges, which keeps every degree. False if stuck."""
    faulty = is_faulty(edges)
    for _ in range(200):
        bad, sound = np.flatnonzero(faulty), np.flatnonzero(~faulty)
        if not len(bad) or len(sound) < len(bad):
            break
        rng.shuffle(sound)
        partners = sound[: len(bad)]
        (a, b), (c, d) = edges[bad].T, edges[partners].T
        swapped = np.concatenate([np.column_stack([a, d]), np.column_stack([b, c])])
        refused = is_faulty(swapped) | is_among(swapped, edges)
        accepted = ~refused.reshape(2, -1).any(axis=0)
        edges[np.concatenate([bad[accepted], partners[accepted]])] = swapped[np.tile(accepted, 2)]
        faulty[bad[accepted]] = False
    return not faulty.any()


FAMILY = Family("regular", build, {"k": 3}, even="N * k", is_regular=True)
