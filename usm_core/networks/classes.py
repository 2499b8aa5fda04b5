"""Partitions of the speakers into classes: the reduced network on which the sHMF runs."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from .network import Network


@dataclass(frozen=True, eq=False)
class Classes:
    """`members[i]` is the class of speaker i, an index into `labels`."""

    labels: tuple[str, ...]
    members: Ints

    @property
    def sizes(self) -> Ints:
        return np.bincount(self.members, minlength=len(self.labels))

    def contacts(self, network: Network, weighted: bool) -> Floats:
        """Entry (c, d) counts the times per update that a member of c hears a member of d."""
        count = len(self.labels)
        first, second = self.members[network.edges].T
        one_way = np.bincount(first * count + second, network.rates(weighted), count * count)
        one_way = one_way.reshape(count, count)
        return np.asarray(one_way + one_way.T, dtype=np.float64)


def by_degree(network: Network) -> Classes:
    degrees, members = np.unique(network.degrees, return_inverse=True)
    return Classes(tuple(f"k={k}" for k in degrees), members)
