"""The Explore link with which a lesson's step sets up the simulation."""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode, urlsplit

from usm_core import Scenario, ScenarioError
from usm_core.scenario import variant_names
from usm_core.scenario.parameters import true_name
from usm_core.support.errors import quote

from ...controls import drivers
from ...controls.form import CONTROLS
from ...controls.resolving import resolve_edits
from ...server import models, uploads
from ...server.addresses import Link
from ..live import linking, pin, series

SLIDERS = [name for name, control in CONTROLS.items() if control.stops]


class Setup(NamedTuple):
    scenario: Scenario
    pinned: Scenario | None


def is_setup(link: str) -> bool:
    """Whether it is a bare query, or a whole address as Share gives it."""
    parts = urlsplit(link)
    return link.startswith("?") or (
        parts.path[-1:] in "/" and "seed" in dict(parse_qsl(parts.query.lower()))
    )


def read(query: str) -> tuple[str, str | None]:
    """The query that the page will run, and the name of the step's slider."""
    given = dict(parse_qsl(query, keep_blank_values=True))
    query = _without(query, "slider")
    scenario = check(query).scenario
    if not given.get("variants", "").strip():
        # The lesson's text will speak of "variant 1", and not of the dashboard's usual words.
        numbered = variant_names(scenario.replace(variants=None, V=scenario.V))
        names = urlencode({"variants": ",".join(numbered)}, safe=",")
        query = f"{_without(query, 'variants')}&{names}".lstrip("&")
    slider = _slider(given["slider"], scenario) if "slider" in given else None
    if slider in drivers.CONTROLLED and slider not in map(true_name, given):
        # A mechanism's controls are shown only once it has been asked for.
        query += f"&{slider}={getattr(scenario, slider):g}"
    return query, slider


def _without(query: str, name: str) -> str:
    pairs = parse_qsl(query, keep_blank_values=True)
    return urlencode([pair for pair in pairs if pair[0] != name], safe=",")


def _slider(text: str, scenario: Scenario) -> str:
    movable = [name for name in SLIDERS if getattr(scenario, name) is not None]
    if uploads.family_of(scenario.network).fixed_size:
        movable.remove("N")
    if (name := true_name(text)) not in movable:
        raise ScenarioError(
            f"This step has no slider named {quote(text)}. Use one of {', '.join(movable)}."
        )
    return name


def check(query: str) -> Setup:
    """What the page will run. Whatever it would only warn of is an error here."""
    edits, pin_edits, view, mistakes = linking.read(Link.of(query).parameters)
    try:
        resolved = resolve_edits({}, edits, "link")
        if resolved.messages or mistakes:
            raise ScenarioError(" ".join([*resolved.messages.values(), *mistakes]))
        pinned = pin.resolve(resolved.scenario, None, pin_edits)
    except uploads.Unknown:
        raise ScenarioError("A link cannot hold an uploaded network.") from None
    units = series.units(models.engines_of(resolved.scenario)["usm"])
    if mistakes := linking.unit_mistakes(view.unit, units):
        raise ScenarioError(mistakes[0])
    return Setup(resolved.scenario, pinned)
