"""All about a scenario that is quick and does not move: controls, empty figures, the network."""

from collections.abc import Mapping
from typing import Any

from usm_core import Scenario, ScenarioError
from usm_core.engines import Engine
from usm_core.experiments.ensembles import runs_in
from usm_core.networks import Network
from usm_core.plots import phase
from usm_core.plots.network import reduced
from usm_core.scenario import family_parameters, non_neutral_parameters
from usm_core.scenario.parameters import LIVE, Change
from usm_core.scenario.spelling import spell
from usm_core.theory.assessment import assess_roughly

from ...controls import edits
from ...controls.form import CONTROLS
from ...server import links, models, uploads
from ...server.messages import Few, encode
from . import histogram, pin, theory, views

#: More ties than this are a grey smear, so a sample of them is drawn.
MOST_DRAWN_EDGES = 10_000


class Request(edits.Edit):
    #: The network that the page already has, which is then not sent again.
    network_key: str = ""
    #: Whose histogram is shown, and whether the reduced network is.
    unit: str = ""
    reduced: bool = False
    theory: views.Theory = "on"
    #: The query of the run that is pinned, or the edits that give the one to pin now.
    pin: str | None = None
    pin_edits: Few | None = None


def answer(request: Request) -> dict[str, Any]:
    settled = edits.apply(request)
    scenario = settled.scenario
    network, query = models.network(scenario), links.to_query(scenario)
    pinned, warnings = _pinned(scenario, request)
    pin_query = links.to_query(pinned) if pinned else None
    engines = pin.engines_with(query, pin_query)
    if request.theory != "off":
        warnings += _warnings(scenario, engines)
    else:
        engines = {name: engines[name] for name in ("usm", pin.NAME) if name in engines}
    network_key = f"{uploads.text(scenario.network)} {family_parameters(scenario)} {scenario.seed}"
    run = (
        network_key,
        scenario.V,
        spell(scenario.x0),
        scenario.camp,
        scenario.classes,
        scenario.engine,
    )
    return {
        "query": query,
        "theory": request.theory == "on",
        "pin": pin_query,
        "pinEdits": pin.edits_for(pinned, scenario) if pinned else {},
        # While this stays the same, a change acts on the running simulation.
        "runKey": str(run),
        "script": [_step(change) for change in settled.changes],
        "marks": _marks(scenario),
        "ensembles": _ensembles(engines, query, pin_query),
        "warnings": warnings,
        "boundaryQueries": theory.boundary_queries(scenario),
        "networkKey": network_key,
        "network": None if request.network_key == network_key else _drawing(scenario, network),
        **edits.describe(settled),
        **_panels(scenario, network, engines, request),
    }


def _pinned(scenario: Scenario, request: Request) -> tuple[Scenario | None, list[str]]:
    """A link with a bad pin still shows its own run, and says what was wrong."""
    try:
        return pin.resolve(scenario, request.pin, request.pin_edits), []
    except ScenarioError as error:
        return None, [str(error)]


def _ensembles(engines: Mapping[str, Engine], query: str, pin_query: str | None) -> dict[str, Any]:
    """What api/histogram must be asked for each histogram."""
    return {
        name: {
            "query": pin_query if name == pin.NAME else query,
            "engine": engines[name].scenario.engine,
            "goal": engines[name].scenario.replicas,
            "block": runs_in(histogram.SECONDS, engines[name]),
        }
        for name in views.simulated(engines)
    }


def _panels(
    scenario: Scenario, network: Network, engines: Mapping[str, Engine], request: Request
) -> dict[str, Any]:
    classes = engines["usm"].classes
    units = views.units(scenario, classes)
    unit = views.unit_named(request.unit, units)
    rough = assess_roughly(scenario, network)
    figures = {
        "population": views.population_lines(scenario, engines),
        "classes": views.class_lines(engines),
        "histogram": views.empty_histogram(scenario, engines, unit, request.theory),
        "phase": phase.for_scenario(rough),
    }
    if scenario.V == 3:
        density = rough.mean_field if request.theory == "on" else None
        figures["simplex"] = views.empty_simplex(engines, density)
    if request.reduced:
        figures["reduced"] = reduced(classes, classes.contacts(network, scenario.weighted))
    return {
        "units": [unit.label for unit in units],
        "unit": units.index(unit),
        "splitClasses": all(engine.scenario.network == "star" for engine in engines.values())
        and scenario.V == 2,
        "figures": figures,
        "followedLine": views.followed_line(),
    }


def _warnings(scenario: Scenario, engines: Mapping[str, Engine]) -> list[str]:
    found = [warning for engine in engines.values() for warning in engine.warnings]
    if names := non_neutral_parameters(scenario):
        found.append(f"The sHMF and the other limits do not cover {names[0]}, so none is drawn.")
    return found


def _step(change: Change) -> dict[str, Any]:
    """A change as the page replays it."""
    edits = {name: spell(value) for name, value in change.settings.items()}
    return {
        "t": change["t"],
        "edits": edits,
        "plant": change.get("plant"),
        "variant": change.get("variant"),
    }


def _marks(scenario: Scenario) -> dict[str, str]:
    """The label that a change of each parameter leaves on the time axis."""
    texts = {name: spell(getattr(scenario, name)) for name in LIVE}
    return {
        name: f"{CONTROLS[name].symbol or name} = {text}" for name, text in texts.items() if text
    }


def _drawing(scenario: Scenario, network: Network) -> dict[str, Any]:
    count = len(network.edges)
    family = scenario.network if isinstance(scenario.network, str) else None
    drawn = network.edges[:: -(-count // MOST_DRAWN_EDGES)]
    note = f"{network.size:,} speakers, {count:,} tie{'s' * (count > 1)}"
    return {
        "positions": encode(models.positions(network, family), "f4"),
        "edges": encode(drawn, "u2"),
        "degrees": encode(network.degrees, "u2"),
        "labels": network.names,
        "note": note + (f" ({len(drawn):,} drawn)" if len(drawn) < count else ""),
    }
