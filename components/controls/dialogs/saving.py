"""The run on screen as a scenario file, as Python and as a command."""

from typing import Any

from pydantic import Field

from usm_core import Scenario
from usm_core.scenario import non_neutral_parameters
from usm_core.scenario.parameters import LIVE, MOST_CHANGES, checked, parameter_named
from usm_core.scenario.precedence import without_defaults
from usm_core.scenario.scenario_file import file_text
from usm_core.scenario.snippets import as_command, as_python
from usm_core.scenario.spelling import parse_list

from ...server import links
from ...server.messages import Message, Time


class Event(Message):
    """From time t on the run had the settings of `query`, or a variant was planted then."""

    t: Time
    query: str | None = None
    plant: str | None = None
    variant: int | None = None
    #: How the page words it.
    text: str = ""


class Vary(Message):
    name: str
    values: str = Field(max_length=10_000)


class Request(Message):
    #: The settings at t = 0, what has happened since, and the time on screen.
    query: str
    events: list[Event] = Field([], max_length=MOST_CHANGES)
    t: Time = 0
    #: Given by a page that shows a sweep rather than one run.
    vary: Vary | None = None


def answer(request: Request) -> dict[str, str]:
    scenario, vary = _scenario(request), {}
    if request.vary:
        name = parameter_named(request.vary.name)
        vary = {name: [checked({name: v})[name] for v in parse_list(name, request.vary.values)]}
    return {
        "file": file_text(scenario, vary),
        "python": as_python(scenario, vary),
        "command": as_command(scenario, vary),
    }


def _scenario(request: Request) -> Scenario:
    start = now = links.from_query(request.query)
    changes: list[dict[str, Any]] = []
    neutral = not non_neutral_parameters(start)
    for event in request.events:
        if event.query is None:
            changes.append({"t": event.t, "plant": event.plant, "variant": event.variant})
            continue
        before, now = now, links.from_query(event.query)
        neutral &= not non_neutral_parameters(now)
        if changed := {n: getattr(now, n) for n in LIVE if getattr(now, n) != getattr(before, n)}:
            changes.append({"t": event.t, **changed})
    values = dict(start)
    if not request.vary:
        # An overlay that does not cover the whole run was not on screen for all of it.
        engine = start.engine if neutral else "usm"
        values |= {"changes": changes, "T": max(now.T, request.t), "engine": engine}
    given = without_defaults(values)
    # The histogram's usual number of runs is the page's choice, and a file is otherwise one run.
    given["replicas"] = now.replicas
    if now.replicas == links.DEFAULTS["replicas"] and not request.vary:
        del given["replicas"]
    return Scenario(**given)
