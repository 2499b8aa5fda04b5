"""Files in and out: the dialogs that every page has, and their routes."""

from dash import Dash

from .. import wiring
from . import opening, saving
from .layout import dialogs

__all__ = ["dialogs", "install"]


def install(app: Dash) -> None:
    wiring.route(app, "open", opening.Request, opening.answer)
    wiring.route(app, "save", saving.Request, saving.answer)
