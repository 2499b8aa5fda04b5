"""Everything about a scenario that does not move: control values, verdict, figures, the network."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from usm_core import Scenario
from usm_core.engines import Engine
from usm_core.networks import FAMILIES, GROUPINGS, Network
from usm_core.parameters import FAMILY_PARAMETERS
from usm_core.plots import phase
from usm_core.plots.network import reduced
from usm_core.scenario import shape_of
from usm_core.spelling import spell
from usm_core.theory.closed_forms import predict_on
from usm_core.theory.verdict import caveats, mean_field_applies, verdict

from .. import links, models
from ..wire import Message, encode
from . import presets, views
from .controls import CONTROLS
from .settle import Gesture, Settled, Texts, edits_for_point, settle

#: More ties than this are a grey smear, so a sample of them is drawn.
MOST_DRAWN_EDGES = 10_000

Few = Annotated[Texts, Field(default_factory=dict, max_length=100)]
Coordinate = Annotated[float, Field(ge=1e-20, le=10)]


class Request(Message):
    wishes: Few
    edits: Few
    gesture: Gesture = "link"
    preset: str | None = None
    #: A click on the phase diagram, as (r, q).
    point: tuple[Coordinate, Coordinate] | None = None
    #: The network that the page already has, which is then not sent again.
    network_key: str = ""
    #: Whose histogram is shown, and whether the reduced network is.
    unit: str = ""
    reduced: bool = False


def answer(request: Request) -> dict[str, Any]:
    settled = _settled(request)
    scenario = settled.scenario
    network, engines = models.network(scenario), models.engines_of(scenario)
    network_key = f"{scenario.network} {shape_of(scenario)} {scenario.seed}"
    run = (network_key, scenario.V, spell(scenario.x0), scenario.classes, *engines)
    return {
        "query": links.to_query(scenario),
        "wishes": settled.wishes,
        # While this stays the same, a change acts on the running simulation.
        "runKey": str(run),
        "marks": _marks(scenario),
        "engines": list(engines),
        "networkKey": network_key,
        "network": None if request.network_key == network_key else _drawing(scenario, network),
        **_controls(settled, network),
        **_panels(scenario, network, engines, request),
    }


def _controls(settled: Settled, network: Network) -> dict[str, Any]:
    scenario = settled.scenario
    hidden = [name for name in FAMILY_PARAMETERS if getattr(scenario, name) is None]
    return {
        "values": {name: spell(value) for name, value in scenario},
        "messages": settled.messages,
        "hidden": hidden + ([] if scenario.engine == "weak-noise" else ["limiter"]),
        "locked": ["N"] if FAMILIES[str(scenario.network)].fixed_size else [],
        "menus": {"classes": list(dict.fromkeys([*GROUPINGS, *network.attributes]))},
        "preset": presets.matching(scenario),
    }


def _panels(
    scenario: Scenario, network: Network, engines: Mapping[str, Engine], request: Request
) -> dict[str, Any]:
    prediction = predict_on(scenario, network)
    applied = prediction if mean_field_applies(scenario, network) else None
    classes = engines["usm"].classes
    units = views.units(scenario, classes)
    unit = next((unit for unit in units if unit.label == request.unit), units[0])
    figures = {
        "population": views.population_lines(scenario, engines),
        "classes": views.class_lines(scenario, engines),
        "histogram": views.empty_histogram(scenario, engines, applied, unit),
        "phase": phase.diagram(scenario.V, (prediction.r, scenario.q)),
    }
    if scenario.V == 3:
        figures["simplex"] = views.empty_simplex(engines, applied)
    if request.reduced:
        figures["reduced"] = reduced(classes, classes.contacts(network, scenario.weighted))
    variance = applied and applied.variance
    return {
        "verdict": verdict(scenario, network, prediction),
        "caveats": caveats(scenario, network, prediction, unit.variant),
        "warnings": [warning for engine in engines.values() for warning in engine.warnings],
        "variances": {"mean field": variance[unit.variant - 1]} if variance else {},
        "units": [unit.label for unit in units],
        "unit": units.index(unit),
        "splitClasses": scenario.network == "star" and scenario.V == 2,
        "figures": figures,
    }


def _settled(request: Request) -> Settled:
    wishes, edits = request.wishes, request.edits
    if request.preset in presets.PRESETS:
        preset = presets.PRESETS[request.preset][1]
        wishes = {name: text for name, text in wishes.items() if name == "seed"}
        wishes |= {name: spell(getattr(preset, name)) for name in preset.model_fields_set}
    if request.point:
        edits = edits_for_point(settle(wishes, {}, "moved").scenario, *request.point)
    return settle(wishes, edits, request.gesture)


def _marks(scenario: Scenario) -> dict[str, str]:
    """The label on the time axis for each parameter that acts on a running simulation."""
    marks = {}
    for name in ("L", "lam", "h", "q", "M", "order", "schedule", "integrator", "limiter", "dt"):
        if value := spell(getattr(scenario, name)):
            symbol = CONTROLS[name].symbol or name
            marks[name] = f"{symbol} = {value}"
    return marks


def _drawing(scenario: Scenario, network: Network) -> dict[str, Any]:
    count = len(network.edges)
    drawn = network.edges[:: -(-count // MOST_DRAWN_EDGES)]
    note = f"{network.size:,} speakers, {count:,} tie{'s' * (count > 1)}"
    return {
        "positions": encode(models.positions(network, scenario.network), "f4"),
        "edges": encode(drawn, "u2"),
        "degrees": encode(network.degrees, "u2"),
        "labels": network.names,
        "note": note + (f" ({len(drawn):,} drawn)" if len(drawn) < count else ""),
    }
