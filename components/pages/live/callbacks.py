"""The Explore page's inputs and routes."""

from dash import Dash, Input

from ...controls.form import INPUT_IDS
from ...server import admission, routes
from . import frames, histogram, interactions, scene, theory
from .checkpoints import Position

INPUTS = [
    *(Input(id, "checked") for id in ["by-class", "show-reduced"]),
    *(Input(id, "value") for id in [*INPUT_IDS, "preset-menu", "speed-menu", "unit-menu"]),
]


def install(app: Dash) -> None:
    routes.script(app, "explore", *INPUTS)
    routes.route(app, "interactions", Position, interactions.answer)
    routes.route(app, "scene", scene.Request, scene.answer)
    routes.route(app, "frames", frames.Request, frames.answer, admission.LIVE)
    routes.route(app, "histogram", histogram.Request, histogram.answer, admission.BULK, cached=True)
    routes.route(app, "theory", theory.Request, theory.answer, admission.SLOW, cached=True)
    routes.route(
        app, "boundary", theory.BoundaryRequest, theory.boundary_point, admission.BULK, cached=True
    )
