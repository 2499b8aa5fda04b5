"""Scenarios to start from: some that tell a story, and the paper's six cases."""

from typing import NamedTuple

from usm_core import Scenario


class Preset(NamedTuple):
    title: str
    scenario: Scenario


STORIES = {
    "village": Preset("A village agrees", Scenario()),
    "city": Preset("A city does not", Scenario(N=200)),
    "radio": Preset(
        "Everyone listens to the radio", Scenario(network="star", N=100, h=0.01, prestige=1000)
    ),
    "s-curve": Preset(
        "A catchy word takes over", Scenario(N=1000, k=4, q=0, x0=0.1, selection=0.003)
    ),
}
_TWO_GROUPS = {"network": "communities", "classes": "community", "x0": 0.5}
MECHANISMS = {
    "groups": Preset(
        "Two villages keep to themselves", Scenario(N=24, outgroup=0.002, q=0.0003, **_TWO_GROUPS)
    ),
    "dialects": Preset(
        "Two dialects survive contact",
        Scenario(N=200, k=12, lam=0.02, q=0, selection=0.1, favoured="own", T=2000, **_TWO_GROUPS),
    ),
    "momentum": Preset(
        "A trend feeds on itself", Scenario(N=100, k=6, L=4, lam=0.005, h=1, q=0.0003, momentum=2.5)
    ),
    "generations": Preset(
        "The young lead a change",
        Scenario(N=300, k=6, q=0, x0=0.05, selection=0.2, lifespan=2000, plasticity=0.1),
    ),
}
PAPER = {f"regular-{N}": Preset(f"Regular, {N} speakers", Scenario(N=N)) for N in (10, 100)} | {
    f"star-{N}-{h}": Preset(f"Star, {N} speakers, h = {h}", Scenario(network="star", N=N, h=h))
    for N in (10, 100)
    for h in (0.9, 0.1)
}
GROUPS = {"Stories": STORIES, "What drives change": MECHANISMS, "The paper's cases": PAPER}
PRESETS = STORIES | MECHANISMS | PAPER


def matching(scenario: Scenario, chosen: object = None) -> str | None:
    """The preset that the scenario is, whatever its seed, words and number of runs.

    The village is also the paper's first case, so the one just `chosen` comes first.
    """
    plain = scenario.replace(seed=None, replicas=None, variants=None, V=scenario.V)
    keys = [key for key, preset in PRESETS.items() if preset.scenario == plain]
    return next((key for key in keys if key == chosen), keys[0] if keys else None)
