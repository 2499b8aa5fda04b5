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
PAPER = {f"regular-{N}": Preset(f"Regular, {N} speakers", Scenario(N=N)) for N in (10, 100)} | {
    f"star-{N}-{h}": Preset(f"Star, {N} speakers, h = {h}", Scenario(network="star", N=N, h=h))
    for N in (10, 100)
    for h in (0.9, 0.1)
}
GROUPS = {"Stories": STORIES, "The paper's cases": PAPER}
PRESETS = STORIES | PAPER


def matching(scenario: Scenario, chosen: object = None) -> str | None:
    """The preset that the scenario is, whatever its seed, words and number of runs.

    The village is also the paper's first case, so the one just `chosen` comes first.
    """
    plain = scenario.replace(seed=None, replicas=None, variants=None, V=scenario.V)
    keys = [key for key, preset in PRESETS.items() if preset.scenario == plain]
    return next((key for key in keys if key == chosen), keys[0] if keys else None)
