"""How a page's controls reach its script, and how its script reaches the server.

Computation goes through plain routes rather than Dash callbacks, because the scripts must time out,
retry, and choose how many requests are in flight.
"""

from collections.abc import Callable
from hashlib import sha256
from typing import Any, TypeVar

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component
from flask import Response, request

from usm_core import __version__
from usm_core.plots.style import template

from . import admission
from .cache import shared
from .messages import Message, as_json, receive, reply

M = TypeVar("M", bound=Message)


def settings(page: str, **values: Any) -> Component:
    """What assets/modules/PAGE.js is started with."""
    templates = {"light": template("light"), "dark": template("dark")}
    return dcc.Store(
        id=f"{page}-settings", data={"templates": templates, "release": __version__, **values}
    )


def script(app: Dash, page: str, *inputs: Input) -> None:
    """Start the page's script when the page appears, and pass it each change of `inputs`."""
    app.clientside_callback(
        ClientsideFunction("usm", page),
        # Dash makes the first call only if there is an output.
        Output(f"{page}-settings", "clear_data"),
        Input(f"{page}-settings", "data"),
        *inputs,
    )


def route(
    app: Dash,
    name: str,
    kind: type[M],
    answer: Callable[[M], Any],
    lane: admission.Lane = admission.PROMPT,
    cached: bool = False,
) -> None:
    """Serve POST api/NAME. A class that opens one link shares the `cached` replies."""

    def view() -> Response:
        # The body is read first, so that a slow connection holds no place in the lane.
        content = request.get_data()
        key = ("reply", name, sha256(content).digest()) if cached else None
        if (body := shared.find(key)) is not None:
            return reply(body)
        with lane.turn():
            # Another request may have computed it while this one queued.
            if (body := shared.find(key)) is None:
                body = lane.run(lambda: as_json(answer(receive(kind, content))))
                if cached:
                    shared.keep(key, body)
        response = reply(body)
        # Whoever is served must stand back too, or she would keep her place for good.
        if lane is admission.BULK and (pause := lane.pause):
            response.headers["Retry-After"] = str(pause)
        return response

    app.server.add_url_rule(f"/api/{name}", name, view, methods=["POST"])
