"""The Explore link with which a lesson's step sets up the simulation."""

from typing import NamedTuple, get_args
from urllib.parse import parse_qsl, urlsplit

from usm_core import Scenario, ScenarioError
from usm_core.support.errors import quote

from ...controls.resolving import settle
from ...server import models, uploads
from ..live import pin, views
from ..live.page import PANELS, SPEEDS

#: What a link says about the view, besides the scenario and `pin.NAME`.
VIEW = ("mode", "panels", "speed", "theory", "unit", "until")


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
    texts = dict(parse_qsl(query, keep_blank_values=True))
    view = {name: texts.pop(name) for name in VIEW if name in texts}
    pins = {
        name.removeprefix("pin."): texts.pop(name) for name in list(texts) if name[:4] == "pin."
    }
    try:
        settled = settle({}, texts, "link")
        if settled.messages:
            raise ScenarioError(" ".join(settled.messages.values()))
        pinned = pin.resolve(settled.scenario, None, pins or None)
    except uploads.Unknown:
        raise ScenarioError("A link cannot hold an uploaded network.") from None
    units = views.units(settled.scenario, models.engines_of(settled.scenario)["usm"].classes)
    allowed = {
        "panels": list(PANELS),
        "speed": list(map(str, SPEEDS)),
        "theory": list(get_args(views.Theory)),
        "unit": [unit.label for unit in units],
    }
    if not view.get("until", "1").isdecimal():
        raise ScenarioError(f"until must be a whole number, but is {quote(view['until'])}.")
    for name in view.keys() & allowed.keys():
        for word in view[name].split(",") if name == "panels" else [view[name]]:
            if word not in allowed[name]:
                raise ScenarioError(
                    f"{name} takes {', '.join(allowed[name])}, but is {quote(word)}."
                )
    return Setup(settled.scenario, pinned)
