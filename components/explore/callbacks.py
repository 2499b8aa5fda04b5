"""The Explore page's inputs and routes."""

from dash import Dash, Input

from .. import lanes, wiring
from ..form.controls import INPUT_IDS
from . import frames, histogram, interactions, scene, theory
from .checkpoints import Position

INPUTS = [
    *(Input(id, "checked") for id in ["by-class", "show-reduced"]),
    *(Input(id, "value") for id in [*INPUT_IDS, "preset-menu", "speed-menu", "unit-menu"]),
]


def install(app: Dash) -> None:
    wiring.script(app, "explore", *INPUTS)
    wiring.route(app, "interactions", Position, interactions.answer)
    wiring.route(app, "scene", scene.Request, scene.answer)
    wiring.route(app, "frames", frames.Request, frames.answer, lanes.LIVE)
    wiring.route(app, "histogram", histogram.Request, histogram.answer, lanes.BULK, cached=True)
    wiring.route(app, "theory", theory.Request, theory.answer, lanes.SLOW, cached=True)
    wiring.route(
        app, "boundary", theory.BoundaryRequest, theory.boundary_point, lanes.BULK, cached=True
    )
