"""Prestige: how much attention each speaker is paid."""

import numpy as np

from ..networks import Network, members_of
from ..support.arrays import Floats
from ..support.errors import ScenarioError
from .scenario import Scenario

#: The hubs are at most this share of the speakers, unless more than that tie for the top degree.
HUBS = 0.1


def attention_to(scenario: Scenario, network: Network) -> Floats:
    """Entry j is h_ij, the weight that any listener i gives to j against her own speech.

    Prestige multiplies the odds h / (1 - h), so the result stays between 0 and 1.
    """
    h, prestige = scenario.h, scenario.prestige
    if prestige == 1:
        return np.full(network.size, h)
    raised = prestige * h / (prestige * h + 1 - h)
    return np.where(_prestigious(scenario.prestigious, network), min(raised, 1), h)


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
