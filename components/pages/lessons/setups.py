"""The Explore link with which a lesson's step sets up the simulation."""

from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from usm_core import Scenario, ScenarioError

from ...controls.resolving import resolve_edits
from ...server import models, uploads
from ...server.addresses import Link
from ..live import linking, pin, series


class Setup(NamedTuple):
    scenario: Scenario
    pinned: Scenario | None


def is_setup(link: str) -> bool:
    """Whether it is a bare query, or a whole address as Share gives it."""
    parts = urlsplit(link)
    return link.startswith("?") or (
        parts.path[-1:] in "/" and "seed" in dict(parse_qsl(parts.query.lower()))
    )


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
