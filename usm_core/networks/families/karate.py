"""Zachary's karate club, as NetworkX ships it. Its two factions are its communities."""

from dataclasses import replace

import numpy as np

from ..convert import from_networkx
from ..network import Network
from .family import Family, FamilyParameters


def build(parameters: FamilyParameters, rng: np.random.RandomState) -> Network:
    import networkx as nx

    network = from_networkx(nx.karate_club_graph())
    return replace(
        network, attributes={**network.attributes, "community": network.attributes["club"]}
    )


FAMILY = Family("karate club", build, edges=lambda parameters: 78, fixed_size=34)
