"""Files in and out: the dialogs that every page has, and their routes."""

from dash import Dash

from .. import lanes, wiring
from . import opening, qr, saving
from .layout import dialogs

__all__ = ["dialogs", "install"]


def install(app: Dash) -> None:
    wiring.route(app, "open", opening.Request, opening.answer, lanes.SLOW)
    wiring.route(app, "save", saving.Request, saving.answer, lanes.SLOW)
    wiring.route(app, "qr", qr.Request, qr.answer, cached=True)
