"""The page's figures, empty of runs. Each trace's `meta` tells the player what to pour into it."""

from collections.abc import Mapping
from itertools import repeat
from typing import NamedTuple

import numpy as np

from usm_core import Prediction, Scenario
from usm_core.engines import ENGINES, Engine
from usm_core.networks import Classes
from usm_core.plots import histogram, simplex, trajectory
from usm_core.plots.style import ENGINE_STYLES, VARIANT_COLOURS, Spec, variant_colour

MOST_CLASS_LINES = 6


def class_names(scenario: Scenario, classes: Classes) -> list[str]:
    is_star = scenario.network == "star" and scenario.classes == "degree" and scenario.N > 2
    return ["leaves", "hub"] if is_star else list(classes.labels)


class Unit(NamedTuple):
    """What a histogram can be of."""

    label: str
    variant: int = 1
    #: The label of the class whose mean it is.
    of_class: str = ""
    #: Whether it pools every speaker of every run.
    is_speakers: bool = False


def units(scenario: Scenario, classes: Classes) -> list[Unit]:
    """In the order in which api/histogram counts them."""
    return [
        Unit("Population"),
        Unit("Single speakers", is_speakers=True),
        *(Unit(f"Variant {v}", v) for v in range(2, scenario.V + 1) if scenario.V > 2),
        *map(Unit, class_names(scenario, classes), repeat(1), classes.labels),
    ]


def unit_named(label: str, among: list[Unit]) -> Unit:
    return next((unit for unit in among if unit.label == label), among[0])


def simulated(engines: Mapping[str, Engine]) -> list[str]:
    """The engines whose runs make a histogram. The S-curve is a single line."""
    return [name for name in engines if name in ENGINES]


def drawn_classes(classes: Classes) -> list[int]:
    """The classes that get a line: all of them, or a spread from the first to the last."""
    count = len(classes.labels)
    return [round(c) for c in np.linspace(0, count - 1, min(count, MOST_CLASS_LINES))]


def _line(
    name: str, colour: str, row: int, engine: str, unit: int, variant: int = 0
) -> trajectory.Line:
    meta = {"engine": engine, "unit": unit, "variant": variant}
    return trajectory.Line(name, colour, row, data={"meta": meta})


def followed_line() -> Spec:
    """For the speaker whom the visitor has clicked."""
    line = _line("speaker", VARIANT_COLOURS[0], 0, "followed", 0)
    trace: Spec = trajectory.of_lines([line], "")["data"][0]
    return trace


def population_lines(scenario: Scenario, engines: Mapping[str, Engine]) -> Spec:
    if scenario.V == 2:
        lines = [_line(*ENGINE_STYLES[engine], 0, engine, 0) for engine in engines]
        return trajectory.of_lines(lines, "share of variant 1")
    lines = [
        _line(f"variant {v + 1}", variant_colour(v), row, engine, 0, v)
        for row, engine in enumerate(engines)
        for v in range(scenario.V)
    ]
    return trajectory.of_lines(lines, "share", [ENGINE_STYLES[engine][0] for engine in engines])


def class_lines(scenario: Scenario, engines: Mapping[str, Engine]) -> Spec:
    """A panel per class while there are few, and otherwise a panel per engine."""
    classes = engines["usm"].classes
    names = [class_names(scenario, classes)[c] for c in drawn_classes(classes)]
    if len(names) <= 3:
        lines = [
            _line(*ENGINE_STYLES[engine], row, engine, row + 1)
            for row in range(len(names))
            for engine in engines
        ]
        return trajectory.of_lines(lines, "variant 1", names)
    lines = [
        _line(name, variant_colour(c), row, engine, c + 1)
        for row, engine in enumerate(engines)
        for c, name in enumerate(names)
    ]
    return trajectory.of_lines(lines, "variant 1", [ENGINE_STYLES[engine][0] for engine in engines])


def empty_histogram(scenario: Scenario, engines: Mapping[str, Engine], unit: Unit) -> Spec:
    shown = [
        name for name in simulated(engines) if engines[name].has_agents or not unit.is_speakers
    ]
    bars = [histogram.bars(engine) | {"meta": {"engine": engine}} for engine in shown]
    whose = "one speaker's " * unit.is_speakers
    return histogram.of_traces(
        bars, 1, f"{whose}share of variant {unit.variant} at T = {scenario.T:,}"
    )


def empty_simplex(engines: Mapping[str, Engine], prediction: Prediction | None) -> Spec:
    ends = [simplex.points(engine, meta={"engine": engine}) for engine in engines]
    trail = {"type": "scatter", "mode": "lines", "name": "live run", "hoverinfo": "skip"}
    spec = simplex.triangle(prediction, [*ends, trail | {"line": {"width": 1.5}, "meta": {}}])
    return spec | {"corners": simplex.CORNERS}
