"""What the form asks of the server after each change, and what it is told."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field

from usm_core import Scenario
from usm_core.networks import FAMILIES, GROUPINGS, Network, group
from usm_core.scenario import family_parameters
from usm_core.scenario.parameters import FAMILY_PARAMETERS
from usm_core.scenario.spelling import spell

from ..server import limits, models, uploads
from ..server.messages import Few, Message
from . import presets
from .form import CONTROLS, WORDS, in_control_words
from .point import edits_for_point
from .resolving import Gesture, Settled, settle

#: An attribute with more values than this, such as a coordinate, is not offered as a grouping.
MOST_GROUPS = 50

Coordinate = Annotated[float, Field(ge=1e-20, le=10)]


class Edit(Message):
    wishes: Few = Field({})
    edits: Few = Field({})
    gesture: Gesture = "link"
    preset: str | None = None
    #: Whether `edits` are a whole scenario, from a file.
    fresh: bool = False
    #: A click on the phase diagram, as (r, q).
    point: tuple[Coordinate, Coordinate] | None = None


def apply(edit: Edit) -> Settled:
    wishes, edits = edit.wishes, edit.edits
    if edit.preset in presets.PRESETS:
        preset = presets.PRESETS[edit.preset][1]
        wishes = {name: text for name, text in wishes.items() if name == "seed"}
        wishes |= {name: spell(getattr(preset, name)) for name in preset.model_fields_set}
    if edit.fresh:
        wishes = {}
    if edit.point:
        edits = edits_for_point(settle(wishes, {}, "moved").scenario, *edit.point)
    return settle(wishes, edits, edit.gesture)


def describe(settled: Settled) -> dict[str, Any]:
    scenario = settled.scenario
    network = models.network(scenario)
    applies = {name: getattr(scenario, name) is not None for name in FAMILY_PARAMETERS}
    applies |= {"limiter": scenario.engine == "weak-noise", "weighted": network.weights is not None}
    return {
        "wishes": settled.wishes,
        "values": {name: uploads.text(value) for name, value in scenario},
        "messages": {name: in_control_words(text) for name, text in settled.messages.items()},
        "hidden": [name for name, shown in applies.items() if not shown],
        "locked": ["N"] if uploads.family_of(scenario.network).fixed_size else [],
        "menus": {
            name: [{"value": value, "label": label} for value, label in menu.items()]
            for name, menu in _menus(scenario, network).items()
        },
        "stops": {name: stops_for(scenario, name) for name in CONTROLS},
        "preset": presets.matching(scenario),
    }


def _menus(scenario: Scenario, network: Network) -> dict[str, dict[str, str]]:
    """The menus whose entries depend on the network."""
    attributes = [
        name for name, values in network.attributes.items() if 1 < len(set(values)) <= MOST_GROUPS
    ]
    groups = [label for by in [*attributes, "degree"] for label in group(network, by).labels]
    if "community" not in network.attributes:
        # Listing communities would mean finding them, but there is always a first.
        groups.insert(0, "community=1")
    networks = {name: WORDS[name] for name in FAMILIES}
    if isinstance(scenario.network, Network):
        networks[uploads.name_of(network)] = "Your file"
    return {
        "network": networks,
        "weighted": {"false": "Ignored", "true": "In use"},
        "favoured": {str(v): f"Variant {v}" for v in range(1, scenario.V + 1)},
        "classes": {name: name for name in [*GROUPINGS, *attributes, scenario.classes]},
        "prestigious": {name: name for name in ["hubs", *groups, scenario.prestigious]},
        "camp": {name: name or "None" for name in ["", *groups, scenario.camp or ""]},
    }


def stops_for(scenario: Scenario, name: str) -> list[float]:
    """A slider's stops, less those at which this family has no network."""
    family, shape = uploads.family_of(scenario.network), family_parameters(scenario)
    stops = CONTROLS[name].stops
    if name not in ("N", "k", "groups") or family.fixed_size or not getattr(shape, name):
        return list(stops)

    def exists(value: Any) -> bool:
        wanted = replace(shape, **{name: value})
        possible = family.nearest(wanted, limits.EDGES)
        # k and the number of groups give way to N, but not N to them.
        return bool(possible.N == value if name == "N" else possible == wanted)

    return list(filter(exists, stops))
