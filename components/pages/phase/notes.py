"""What the map and the sweep mean, in words."""

from dash.development.base_component import Component

from usm_core import Scenario
from usm_core.experiments.sweeps.outcomes import OUTCOMES
from usm_core.plots import phase_map
from usm_core.scenario import mention

from ...controls.glossary import explained, term


def outcome_titles(scenario: Scenario) -> dict[str, str]:
    return OUTCOMES | {"won_1": f"share of runs won by {mention(scenario, 1)}"}


def of_map(scenario: Scenario, outcome: str) -> list[Component | str]:
    """How to read the colours and the lines."""
    even = phase_map.even_variance(scenario.V)
    if outcome == "convention":
        colours = "The bluer a cell, the more of the time nearly everyone uses one word."
    elif outcome == "spread":
        colours = "The more orange a cell, the more its speakers differ from each other."
    elif phase_map.has_regions(scenario):
        colours = (
            "Blue: the group settles on one word at a time. Orange: the words stay mixed. They "
            f"meet at {even}, the variance if every mixture of the words were equally likely."
        )
    else:
        colours = (
            f"Blue cells have a variance above {even}, its value if every mixture of the words "
            "were equally likely. With these settings, an orange cell may hold a convention too."
        )
    if not phase_map.has_regions(scenario):
        return [colours, " To the right, ", term("r"), " grows."]
    lines = " grows, and with it drift. A line marks q*, where theory expects the change."
    return [colours, " To the right, ", term("r"), *explained(lines)]


def of_sweep(scenario: Scenario, outcome: str) -> list[Component | str]:
    meanings = {
        "variance": "How widely the group's use of a word ranges, over time and between runs.",
        "spread": "How much the speakers of one group differ from each other.",
        "convention": "How much of the time nearly everyone uses one word.",
        "switches": "How often one word takes over from another as the convention.",
        "consensus_time": "How many updates pass until the group first agrees on one word.",
        "won_1": f"How often the group's first consensus is on {mention(scenario, 1)}.",
        "gap": "How far apart the groups' use of a word lies. It needs a network with groups.",
        "completion": "Of the changes that get halfway, how many go on to a new convention.",
    }
    return [meanings[outcome]]
