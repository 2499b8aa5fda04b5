"""What is drawn of each engine, and in which order the replies list it."""

from collections.abc import Mapping
from itertools import repeat
from typing import NamedTuple

from usm_core import Scenario
from usm_core.engines import ENGINES, Engine
from usm_core.networks import Classes
from usm_core.plots.style import ENGINE_STYLES

from . import pin

MOST_CLASS_LINES = 6
PINNED_COLOUR = "#8c8377"


def style_of(name: str, engines: Mapping[str, Engine]) -> tuple[str, str]:
    """An engine's title and colour."""
    if name == pin.NAME:
        return pin.label(engines[name].scenario, engines["usm"].scenario), PINNED_COLOUR
    return ENGINE_STYLES[name]


def simulated(engines: Mapping[str, Engine]) -> list[str]:
    """The engines whose runs make a histogram. The S-curve is a single line."""
    return [name for name in engines if name in (*ENGINES, pin.NAME)]


def class_names(scenario: Scenario, classes: Classes) -> list[str]:
    is_star = scenario.network == "star" and scenario.classes == "degree" and scenario.N > 2
    return ["leaves", "hub"] if is_star else list(classes.labels)


def drawn_classes(classes: Classes) -> list[int]:
    """The classes that get a line: all of them, or a spread from the first to the last."""
    last, lines = len(classes.labels) - 1, min(len(classes.labels), MOST_CLASS_LINES)
    return [round(line * last / max(1, lines - 1)) for line in range(lines)]


class Unit(NamedTuple):
    """What a histogram can be of."""

    label: str
    variant: int = 1
    #: The label of the class whose mean it is.
    of_class: str = ""
    #: Whether it pools every speaker of every run.
    is_speakers: bool = False


def units(engine: Engine) -> list[Unit]:
    """In the order in which api/histogram counts them."""
    scenario, classes = engine.scenario, engine.classes
    return [
        Unit("Population"),
        Unit("Single speakers", is_speakers=True),
        *(Unit(f"Variant {v}", v) for v in range(2, scenario.V + 1) if scenario.V > 2),
        *map(Unit, class_names(scenario, classes), repeat(1), classes.labels),
    ]


def unit_named(label: str, among: list[Unit]) -> Unit:
    """In any letter case. An unknown label gives the population."""
    alike = [unit for unit in among if unit.label.casefold() == label.casefold()]
    return next((unit for unit in alike if unit.label == label), (alike or among)[0])
