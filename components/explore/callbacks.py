"""The Explore page's wiring: controls to its script, and its script to the server.

Frames and histograms are plain routes rather than Dash callbacks, because the player must time out,
retry, and keep exactly one request in flight.
"""

from dash import ClientsideFunction, Dash, Input, Output

from ..wire import receive, reply
from . import frames, histogram, scene
from .controls import CONTROLS


def install(app: Dash) -> None:
    ids = [id for control in CONTROLS.values() for id in control.input_ids]
    app.clientside_callback(
        ClientsideFunction("usm", "explore"),
        # Dash makes the first call, which starts the page, only if there is an output.
        Output("explore-settings", "clear_data"),
        Input("explore-settings", "data"),
        Input("by-class", "checked"),
        *(Input(id, "value") for id in [*ids, "preset-menu", "speed-menu", "unit-menu"]),
    )
    for name, module in {"scene": scene, "frames": frames, "histogram": histogram}.items():
        app.server.add_url_rule(
            f"/api/{name}",
            name,
            lambda module=module: reply(module.answer(receive(module.Request))),
            methods=["POST"],
        )
