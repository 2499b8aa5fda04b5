"""The Explore page's inputs and routes."""

from dash import Dash, Input

from .. import wiring
from ..form.controls import INPUT_IDS
from . import frames, histogram, scene, theory


def install(app: Dash) -> None:
    wiring.script(
        app,
        "explore",
        *(Input(id, "checked") for id in ["by-class", "show-reduced"]),
        *(Input(id, "value") for id in [*INPUT_IDS, "preset-menu", "speed-menu", "unit-menu"]),
    )
    wiring.route(app, "scene", scene.Request, scene.answer)
    wiring.route(app, "frames", frames.Request, frames.answer)
    wiring.route(app, "histogram", histogram.Request, histogram.answer)
    wiring.route(app, "theory", theory.Request, theory.answer)
    wiring.route(app, "boundary", theory.BoundaryRequest, theory.boundary_point)
