"""The theory in plain words: what will happen, and when not to trust that."""

import math

import numpy as np

from ..networks import Network
from ..scenario import Scenario
from .closed_forms import Prediction, beta_parameters

#: After this many relaxation times, 5 % of the start is remembered.
SETTLED = 3
#: A random network often has a small island. Up to this share of speakers, it changes little.
FEW = 0.05


def verdict(scenario: Scenario, network: Network, prediction: Prediction) -> tuple[str, str]:
    """One sentence, as a headline and the reason that follows its colon."""
    p, q = prediction, scenario.q
    if scenario.h == 0:
        return "No shared convention", "with h = 0, speakers listen only to themselves."
    if _cut_off(network) > FEW * network.size:
        parts = network.components.max() + 1
        return "No shared convention", f"the network falls into {parts:,} parts that never meet."
    if p.concentration is None:
        return "No closed form", "these errors depend on the intended variant, so watch the run."
    if not any(p.concentration):
        return "One convention wins for good", "at q = 0, a lost variant stays lost."
    if p.mean and max(p.mean) == 1:
        winner = p.mean.index(1) + 1
        return f"Variant {winner} wins for good", "every error leads toward it and none away."
    if math.isinf(max(p.concentration)):
        return "No convention emerges", "errors drown all speech, so beliefs settle at a fixed mix."
    if q is None:
        rare = [str(v + 1) for v, value in enumerate(p.concentration) if value < 1]
        if len(rare) == scenario.V:
            return "Conventions emerge", "errors are too rare to keep any variant in use."
        if rare:
            return "Conventions are one-sided", f"variant {', '.join(rare)} keeps dying out."
        return "No convention emerges", "errors keep every variant in use."
    digits = next((n for n in range(2, 8) if f"{q:.{n}g}" != f"{p.q_star:.{n}g}"), 2)
    shown, star = f"{q:.{max(digits, 3)}g}", f"{p.q_star:.{digits}g}"
    if p.regime == "U-shaped" and q < 0.5:
        return "Conventions emerge", f"q = {shown} is below q* = {star}."
    if p.regime == "U-shaped":
        return "No lasting convention", f"at q = {shown}, most tokens come out wrong."
    return "No convention emerges", f"q = {shown} is above q* = {star}."


def mean_field_applies(scenario: Scenario, network: Network) -> bool:
    """Whether the population is one conversation at all."""
    return scenario.h > 0 and _cut_off(network) <= FEW * network.size


def _cut_off(network: Network) -> int:
    return network.size - int(np.bincount(network.components).max())


def caveats(
    scenario: Scenario, network: Network, prediction: Prediction, variant: int = 1
) -> list[str]:
    """What a reader must know before comparing runs at time T with the stationary density."""
    p, notes = prediction, []
    if not mean_field_applies(scenario, network):
        notes.append("The mean-field Beta does not apply: not everyone hears of everyone.")
    elif p.concentration is None:
        notes.append("The stationary density has no closed form for this M.")
    elif math.isinf(max(p.concentration)):
        notes.append("No density: without noise the mean field settles on a single point.")
    elif parameters := beta_parameters(p, variant):
        a, b = (f"{value:.0f}" if 100 <= value < 1e7 else f"{value:.3g}" for value in parameters)
        notes.append(f"The mean field's Beta({a}, {b}) is an approximation.")
    else:
        notes.append("No density: runs end on a boundary and stay there.")
    if scenario.T < SETTLED * p.relaxation_time < math.inf:
        notes.append(
            f"Not stationary yet: T = {scenario.T:,} is under {SETTLED} relaxation times of "
            f"{p.relaxation_time:,.0f} updates each."
        )
    return notes
