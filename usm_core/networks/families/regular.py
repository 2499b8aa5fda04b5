"""A random network in which everyone has exactly k neighbours."""

import numpy as np

from ...arrays import Ints
from ..network import Network
from .family import Family, Shape
from .pairs import is_faulty, pair_codes


def build(shape: Shape, rng: np.random.RandomState) -> Network:
    N, k = shape.N, shape.k
    if 2 * k < N:
        return Network(N, _sparse(N, k, rng))
    # Random pairing rarely works in a dense network, so draw the missing ties instead.
    everyone = np.column_stack(np.triu_indices(N, 1))
    missing = pair_codes(_sparse(N, N - 1 - k, rng), N)
    return Network(N, everyone[~np.isin(pair_codes(everyone, N), missing)])


def _sparse(N: int, k: int, rng: np.random.RandomState) -> Ints:
    """Pair the edge ends at random, then mend the loops and repeats."""
    while True:
        edges = rng.permutation(np.repeat(np.arange(N), k)).reshape(-1, 2)
        if _mend(edges, N, rng):
            return edges


def _mend(edges: Ints, N: int, rng: np.random.RandomState) -> bool:
    """Swap ends between faulty and sound edges, which keeps every degree. False if stuck."""
    faulty = is_faulty(edges, N)
    for _ in range(200):
        bad, sound = np.flatnonzero(faulty), np.flatnonzero(~faulty)
        if not len(bad) or len(sound) < len(bad):
            break
        partners = rng.permutation(sound)[: len(bad)]
        (a, b), (c, d) = edges[bad].T, edges[partners].T
        swapped = np.concatenate([np.column_stack([a, d]), np.column_stack([b, c])])
        refused = is_faulty(swapped, N) | np.isin(pair_codes(swapped, N), pair_codes(edges, N))
        accepted = ~refused.reshape(2, -1).any(axis=0)
        edges[np.concatenate([bad[accepted], partners[accepted]])] = swapped[np.tile(accepted, 2)]
        faulty[bad[accepted]] = False
    return not faulty.any()


FAMILY = Family("regular", build, {"k": 3}, even="N * k")
