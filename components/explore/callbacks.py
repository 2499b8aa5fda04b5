"""The Explore page's inputs and routes."""

from dash import Dash, Input

from .. import wiring
from . import frames, histogram, scene
from .controls import CONTROLS


def install(app: Dash) -> None:
    ids = [id for control in CONTROLS.values() for id in control.input_ids]
    wiring.script(
        app,
        "explore",
        *(Input(id, "checked") for id in ["by-class", "show-reduced"]),
        *(Input(id, "value") for id in [*ids, "preset-menu", "speed-menu", "unit-menu"]),
    )
    wiring.route(app, "scene", scene.Request, scene.answer)
    wiring.route(app, "frames", frames.Request, frames.answer)
    wiring.route(app, "histogram", histogram.Request, histogram.answer)
