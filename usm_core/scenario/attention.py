"""Prestige and groups: how much attention each speaker is paid, and by whom."""

import numpy as np

from ..networks import Classes, Network, group, members_of
from ..support.arrays import Floats
from ..support.errors import ScenarioError, quote
from .scenario import Scenario

#: The hubs are at most this share of the speakers, unless more than that tie for the top degree.
HUBS = 0.1


def attention_to(scenario: Scenario, network: Network, as_outsider: bool = False) -> Floats:
    """Entry j is h_ij, the weight that a listener i gives to j against her own speech."""
    factor = scenario.outgroup if as_outsider else 1
    usual = scaled(scenario.h, factor)
    if scenario.prestige == 1:
        return np.full(network.size, usual)
    raised = scaled(scenario.h, factor * scenario.prestige)
    return np.where(_prestigious(scenario.prestigious, network), raised, usual)


def scaled(h: float, factor: float) -> float:
    """Prestige and outgroup multiply the odds h / (1 - h), so the result stays between 0 and 1."""
    if factor in (0, 1):
        return factor * h
    return min(factor * h / (factor * h + 1 - h), 1)


def groups_of(scenario: Scenario, network: Network) -> Classes:
    groups = group(network, scenario.grouping, "grouping")
    if len(groups.labels) < 2:
        raise ScenarioError(
            f"outgroup and favoured = own need two groups or more, but by "
            f"{quote(scenario.grouping)} this network has one. Use the communities network, or "
            "group by a node attribute.",
            *("outgroup", "favoured", "grouping"),
        )
    return groups


def attention_on_ties(scenario: Scenario, network: Network) -> Floats:
    """For each tie, the share of the usual attention that it carries. It leaves out prestige."""
    if scenario.outgroup == 1 or not scenario.h:
        return np.ones(len(network.edges))
    first, second = groups_of(scenario, network).members[network.edges].T
    return np.where(first == second, 1, scaled(scenario.h, scenario.outgroup) / scenario.h)


def _prestigious(name: str, network: Network) -> np.ndarray:
    degrees = network.degrees
    if name == "hubs":
        if degrees.min() == degrees.max():
            raise ScenarioError(
                f"Prestige goes to the hubs, but everyone here has {degrees[0]} ties. Choose a "
                "network with hubs, or a prestigious group such as community=1.",
                "prestige",
                "prestigious",
            )
        first_left_out = np.sort(degrees)[-1 - int(HUBS * network.size)]
        return np.asarray(degrees >= min(first_left_out + 1, degrees.max()))
    return members_of(network, name, "prestigious")
