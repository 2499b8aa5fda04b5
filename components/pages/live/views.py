"""The page's figures, empty of runs. Each trace's `meta` tells the player what to pour into it."""

from collections.abc import Mapping
from itertools import repeat
from typing import Any, Literal, NamedTuple

from usm_core import Prediction, Scenario
from usm_core.engines import ENGINES, Engine
from usm_core.networks import Classes
from usm_core.plots import histogram, simplex, trajectory
from usm_core.plots.style import ENGINE_STYLES, VARIANT_COLOURS, Spec, axis, literal, variant_colour

from . import pin

#: How much is drawn beside the USM: everything, the sHMF, or nothing.
Theory = Literal["on", "shmf", "off"]

MOST_CLASS_LINES = 6
PINNED_COLOUR = "#8c8377"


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
    return next((unit for unit in among if unit.label == label), None) or next(
        (unit for unit in among if unit.label.casefold() == label.casefold()), among[0]
    )


def simulated(engines: Mapping[str, Engine]) -> list[str]:
    """The engines whose runs make a histogram. The S-curve is a single line."""
    return [name for name in engines if name in (*ENGINES, pin.NAME)]


def drawn_classes(classes: Classes) -> list[int]:
    """The classes that get a line: all of them, or a spread from the first to the last."""
    last, lines = len(classes.labels) - 1, min(len(classes.labels), MOST_CLASS_LINES)
    return [round(line * last / max(1, lines - 1)) for line in range(lines)]


def _style(name: str, engines: Mapping[str, Engine]) -> tuple[str, str]:
    """An engine's title and colour."""
    if name == pin.NAME:
        return pin.label(engines[name].scenario, engines["usm"].scenario), PINNED_COLOUR
    return ENGINE_STYLES[name]


def _line(title: str, colour: str, row: int, engine: str, index: int) -> trajectory.Line:
    """`index` counts the engine's means: the population's variants, then each class's."""
    data: dict[str, Any] = {"meta": {"engine": engine, "index": index}}
    if colour == PINNED_COLOUR:
        # Broad and pale, so that the live line stays visible where the two agree.
        data |= {"line": {"color": colour, "width": 3}, "opacity": 0.6, "zorder": -1}
    return trajectory.Line(title, colour, row, data=data)


def followed_line() -> Spec:
    """For the speaker whom the visitor has clicked."""
    line = _line("speaker", VARIANT_COLOURS[0], 0, "followed", 0)
    trace: Spec = trajectory.of_lines([line], "")["data"][0]
    return trace


def population_lines(scenario: Scenario, engines: Mapping[str, Engine]) -> Spec:
    if scenario.V == 2:
        lines = [_line(*_style(name, engines), 0, name, 0) for name in engines]
        return trajectory.of_lines(lines, "share of variant 1")
    lines = [
        _line(f"variant {v + 1}", variant_colour(v), row, name, v)
        for row, (name, engine) in enumerate(engines.items())
        for v in range(engine.scenario.V)
    ]
    return trajectory.of_lines(lines, "share", [_style(name, engines)[0] for name in engines])


def class_lines(engines: Mapping[str, Engine]) -> Spec:
    """A panel per class while there are few, and otherwise a panel per engine."""
    places = {name: _class_places(engine) for name, engine in engines.items()}
    titles = list(places["usm"])
    if len(titles) <= 3 and all(list(own) == titles for own in places.values()):
        lines = [
            _line(*_style(name, engines), row, name, places[name][title])
            for row, title in enumerate(titles)
            for name in engines
        ]
        return trajectory.of_lines(lines, "variant 1", titles)
    every = list(dict.fromkeys(title for own in places.values() for title in own))
    lines = [
        _line(title, variant_colour(every.index(title)), row, name, index)
        for row, name in enumerate(engines)
        for title, index in places[name].items()
    ]
    return trajectory.of_lines(lines, "variant 1", [_style(name, engines)[0] for name in engines])


def _class_places(engine: Engine) -> dict[str, int]:
    names = class_names(engine.scenario, engine.classes)
    drawn = enumerate(drawn_classes(engine.classes), start=1)
    return {names[c]: place * engine.scenario.V for place, c in drawn}


def empty_histogram(
    scenario: Scenario, engines: Mapping[str, Engine], unit: Unit, theory: Theory
) -> Spec:
    bars = []
    for name in simulated(engines):
        engine = engines[name]
        labels = [own.label for own in units(engine.scenario, engine.classes)]
        if unit.label in labels and (engine.has_agents or not unit.is_speakers):
            trace = _outline(*_style(name, engines)) if name == pin.NAME else histogram.bars(name)
            bars.append(trace | {"meta": {"engine": name, "unit": labels.index(unit.label)}})
    whose = "one speaker's " * unit.is_speakers
    spec = histogram.of_traces(
        bars, 1, f"{whose}share of variant {unit.variant} at T = {scenario.T:,}"
    )
    if theory != "on":
        # With no density to compare them with, the bars are plain percentages.
        spec["layout"]["yaxis"] = axis("speakers" if unit.is_speakers else "runs", ticksuffix=" %")
        spec["data"] = [trace | {"hovertemplate": "%{y:.1f} %"} for trace in bars]
    return spec


def _outline(title: str, colour: str) -> Spec:
    line = {"color": colour, "width": 2.5, "shape": "hvh"}
    return histogram.bars("shmf") | {"name": literal(title), "mode": "lines", "line": line}


def empty_simplex(engines: Mapping[str, Engine], prediction: Prediction | None) -> Spec:
    ends = [simplex.points(name, meta={"engine": name}) for name in engines if name != pin.NAME]
    trail = {"type": "scatter", "mode": "lines", "name": "live run", "hoverinfo": "skip"}
    spec = simplex.triangle(prediction, [*ends, trail | {"line": {"width": 1.5}, "meta": {}}])
    return spec | {"corners": simplex.CORNERS}
