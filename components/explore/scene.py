"""Everything about a scenario that does not move: control values, verdict, figures, the network."""

from typing import Annotated, Any

from pydantic import Field

from usm_core import Scenario
from usm_core.networks import FAMILIES, Network
from usm_core.parameters import FAMILY_PARAMETERS
from usm_core.plots import phase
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


def answer(request: Request) -> dict[str, Any]:
    settled = _settled(request)
    scenario = settled.scenario
    network, engines = models.network(scenario), models.engines_of(scenario)
    prediction = predict_on(scenario, network)
    applies = mean_field_applies(scenario, network)
    units = ["Population", *views.class_names(scenario, engines["usm"].classes)]
    network_key = f"{scenario.network} {shape_of(scenario)} {scenario.seed}"
    return {
        "query": links.to_query(scenario),
        "wishes": settled.wishes,
        "values": {name: spell(value) for name, value in scenario},
        "messages": settled.messages,
        "hidden": [name for name in FAMILY_PARAMETERS if getattr(scenario, name) is None],
        "locked": ["N"] if FAMILIES[str(scenario.network)].fixed_size else [],
        "preset": presets.matching(scenario),
        # While this stays the same, a change acts on the running simulation.
        "runKey": f"{network_key} {scenario.V} {spell(scenario.x0)} {list(engines)}",
        "engines": list(engines),
        "verdict": verdict(scenario, network, prediction),
        "caveats": caveats(scenario, network, prediction),
        "variances": {"mean field": [prediction.variance[0]] * len(units)}
        if applies and prediction.variance
        else {},
        "units": units,
        "splitClasses": scenario.network == "star",
        "marks": _marks(scenario),
        "figures": {
            "population": views.population_lines(scenario, engines),
            "classes": views.class_lines(scenario, engines),
            "histogram": views.empty_histogram(scenario, engines, prediction if applies else None),
            "phase": phase.diagram(scenario.V, (prediction.r, scenario.q)),
        },
        "networkKey": network_key,
        "network": None if request.network_key == network_key else _drawing(scenario, network),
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
    for name in ("L", "lam", "h", "q", "M", "order", "schedule", "integrator", "dt"):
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
