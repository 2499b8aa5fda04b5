"""How a page's controls reach its script, and how its script reaches the server.

Computation goes through plain routes rather than Dash callbacks, because the scripts must time out,
retry, and choose how many requests are in flight.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.development.base_component import Component

from usm_core import __version__
from usm_core.plots.style import template

from .wire import Message, receive, reply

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


def route(app: Dash, name: str, request: type[M], answer: Callable[[M], Any]) -> None:
    app.server.add_url_rule(
        f"/api/{name}", name, lambda: reply(answer(receive(request))), methods=["POST"]
    )
