"""The live view, which Explore and the lessons show. assets/scripts/live is its other half.

docs/develop/architecture.md gives the contract between the two. The messages' types here are the
only ones: the script is checked against them.
"""

from ...server import admission
from ...server.routes import Route
from . import band, ensembles, frames, interactions, scene, theory
from .layout import SHORTCUTS, form_layout, layout

__all__ = ["ROUTES", "SHORTCUTS", "form_layout", "layout"]

ROUTES = [
    Route("scene", scene.answer),
    Route("frames", frames.answer, admission.LIVE),
    Route("interactions", interactions.answer),
    Route("histogram", ensembles.answer, admission.BULK, cached=True),
    Route("theory", theory.answer, admission.SLOW, cached=True),
    Route("band", band.answer, admission.SLOW, cached=True),
    Route("boundary", theory.boundary_point, admission.BULK, cached=True),
]
