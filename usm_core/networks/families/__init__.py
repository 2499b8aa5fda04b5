"""The table of network families. A new family is one module and one entry here."""

from functools import partial

import numpy as np

from ..network import Network, Regular
from . import (
    communities,
    complete,
    erdos_renyi,
    karate,
    lattice,
    regular,
    ring,
    scale_free,
    small_world,
    star,
)
from .family import Family, FamilyParameters

FAMILIES: dict[str, Family] = {
    "regular": regular.FAMILY,
    "star": star.FAMILY,
    "complete": complete.FAMILY,
    "ring": ring.FAMILY,
    "lattice": lattice.FAMILY,
    "erdos-renyi": erdos_renyi.FAMILY,
    "small-world": small_world.FAMILY,
    "scale-free": scale_free.FAMILY,
    "communities": communities.FAMILY,
    "karate": karate.FAMILY,
}


def generate(family: str, parameters: FamilyParameters, seed: int) -> Network:
    if FAMILIES[family].is_regular:
        degree = 2 * FAMILIES[family].edges(parameters) // parameters.N
        return Regular(parameters.N, degree, partial(_build, family, parameters, seed))
    return _build(family, parameters, seed)


def _build(family: str, parameters: FamilyParameters, seed: int) -> Network:
    return FAMILIES[family].build(parameters, np.random.RandomState(divmod(seed, 2**32)))
