"""Preferential attachment (Barabási and Albert): each newcomer brings k / 2 ties."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ...support.arrays import Floats, Ints
from ..network import Network
from . import complete
from .family import Family, FamilyParameters

#: With more ties than this, loading compiled code takes less time than it saves.
MANY_TIES = 200_000
_BATCH = 2**16


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    founders, brought = parameters.k + 1, parameters.k // 2
    founding = complete.build(FamilyParameters(founders), rng).edges
    edges = np.empty((len(founding) + (parameters.N - founders) * brought, 2), np.uint32)
    edges[: len(founding)] = founding
    edges[len(founding) :, 1] = np.repeat(
        np.arange(founders, parameters.N, dtype=np.uint32), brought
    )
    attach = _compiled() if len(edges) > MANY_TIES else _attach
    done, chosen_by = len(founding), np.zeros(parameters.N, np.uint32)
    while done < len(edges):
        uniforms = rng.random_sample(min(len(edges) - done, _BATCH))
        done = attach(edges.ravel(), chosen_by, len(founding), brought, done, uniforms)
    return Network(parameters.N, edges)


def _attach(
    ends: Ints, chosen_by: Ints, founding: int, brought: int, done: int, uniforms: Floats
) -> int:
    """Use each uniform to try a partner for the next tie. Returns how many ties then have one.

    Each speaker is in `ends` once per tie, so a uniform draw from it prefers the popular.
    """
    settled = done - (done - founding) % brought
    for uniform in uniforms:
        newcomer, neighbour = ends[2 * done + 1], ends[int(uniform * (2 * settled))]
        if chosen_by[neighbour] != newcomer:
            chosen_by[neighbour], ends[2 * done] = newcomer, neighbour
            done += 1
            if done == settled + brought:
                ends[2 * settled : 2 * done : 2].sort()
                settled = done
    return done


@cache
def _compiled() -> Callable[..., int]:
    from ...support.jit import kernel

    return kernel(_attach)


FAMILY = Family("scale-free", build, {"k": 4}, even="k")
