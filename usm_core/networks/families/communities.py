"""A block model: groups of equal size, with a share `mixing` of the ties between groups."""

import numpy as np

from ..network import Network
from .family import Family, FamilyParameters
from .pairs import random_pairs, tie_in_loners


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    N, k = parameters.N, parameters.k
    groups = np.arange(N) * parameters.groups // N
    sizes = np.bincount(groups)
    across = random_pairs(N, k * parameters.mixing / (N - N / parameters.groups), rng)
    parts = [across[groups[across[:, 0]] != groups[across[:, 1]]]]
    for first, size in zip((np.cumsum(sizes) - sizes).tolist(), sizes.tolist(), strict=True):
        parts.append(
            first + random_pairs(size, k * (1 - parameters.mixing) / max(size - 1, 1), rng)
        )
    names = [str(number + 1) for number in range(parameters.groups)]
    return Network(
        N,
        tie_in_loners(np.concatenate(parts), groups, rng),
        attributes={"community": tuple(names[group] for group in groups.tolist())},
    )


FAMILY = Family("communities", build, {"k": 6, "groups": 2, "mixing": 0.1})
