"""The paper's six cases, and one with selection."""

from usm_core import Scenario

PRESETS = {
    "regular-10": ("Regular, 10 speakers", Scenario(N=10)),
    "regular-100": ("Regular, 100 speakers", Scenario(N=100)),
} | {
    f"star-{N}-{h}": (f"Star, {N} speakers, h = {h}", Scenario(network="star", N=N, h=h))
    for N in (10, 100)
    for h in (0.9, 0.1)
}
PRESETS["s-curve"] = ("Selection: an S-curve", Scenario(N=1000, k=4, q=0, x0=0.1, selection=0.003))


def matching(scenario: Scenario) -> str | None:
    """The preset that the scenario is, whatever its seed and number of runs."""
    plain = scenario.replace(seed=None, replicas=None, variants=None, V=scenario.V)
    return next((key for key, (_, preset) in PRESETS.items() if preset == plain), None)
