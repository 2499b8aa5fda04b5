"""The choice "What drives change?", which turns mechanisms on and opens their controls."""

from typing import Any, NamedTuple

from usm_core import Scenario
from usm_core.scenario.mechanisms import classes_are_groups

from ..server.messages import Texts
from .widgets import menu_entries

MENU = "driver-menu"


class Driver(NamedTuple):
    title: str
    controls: tuple[str, ...]
    #: The edits that turn it on.
    start: Texts


DRIVERS = {
    "selection": Driver(
        "A favoured word", ("selection", "favoured"), {"selection": "0.01", "favoured": "2"}
    ),
    "groups": Driver("Groups", ("outgroup", "grouping"), {"outgroup": "0.01"}),
    "preferences": Driver(
        "Preferences",
        ("selection", "favoured", "grouping"),
        {"selection": "0.1", "favoured": "own"},
    ),
    "momentum": Driver("Momentum", ("momentum", "memory"), {"momentum": "3"}),
    "generations": Driver(
        "Generations", ("lifespan", "plasticity"), {"lifespan": "1000", "plasticity": "0.2"}
    ),
}
CONTROLLED = {name for driver in DRIVERS.values() for name in driver.controls}
_ADD = "add-"


def opened(scenario: Scenario, requested: Texts) -> list[str]:
    """One stays open while its slider stands at the neutral value, until another is chosen."""
    asked = {name for name, text in requested.items() if text.strip()}
    is_own = scenario.favoured == "own"
    found = {
        "selection": bool({"selection", "favoured"} & asked) and not is_own,
        "groups": "outgroup" in asked,
        "preferences": is_own,
        "momentum": bool({"momentum", "memory"} & asked),
        "generations": "lifespan" in asked,
    }
    return [key for key, is_open in found.items() if is_open]


def menu(keys: list[str]) -> dict[str, Any]:
    """The menu's properties while these are open."""
    titles = {key: driver.title for key, driver in DRIVERS.items()}
    several = {"several": " + ".join(titles[key] for key in keys)} if keys[1:] else {}
    # These two set the same parameters, so neither can be added to the other.
    rivals = {"selection", "preferences"}
    taken = {*keys, *rivals} if rivals & {*keys} else {*keys}
    more = {_ADD + key: f"+ {title}" for key, title in titles.items() if keys and key not in taken}
    value = "several" if several else keys[0] if keys else "chance"
    return {"data": menu_entries(several | {"chance": "Chance"} | titles | more), "value": value}


def edits_for(choice: str, scenario: Scenario) -> Texts:
    """A choice takes the others' place, unless it is one of those that add."""
    key = choice.removeprefix(_ADD)
    if key not in (*DRIVERS, "chance"):
        return {}
    edits = {}
    if key == choice:
        edits = dict.fromkeys(sorted(CONTROLLED - {"grouping"}), "")
        has_groups = scenario.outgroup != 1 or scenario.favoured == "own"
        edits |= {"classes": ""} if has_groups and classes_are_groups(scenario) else {}
    if key in ("groups", "preferences"):
        # The sHMF and the lines by class then follow the groups.
        edits["classes"] = scenario.grouping
        if scenario.network in ("regular", "complete", "star"):
            edits["network"] = "communities"
    return edits | (DRIVERS[key].start if key in DRIVERS else {})
