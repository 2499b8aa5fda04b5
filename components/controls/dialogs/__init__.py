"""Files in and out: the dialogs that every page has, and their routes."""

from dash import Dash

from ...server import admission, routes
from . import opening, qr, saving
from .layout import dialogs

__all__ = ["dialogs", "install"]


def install(app: Dash) -> None:
    routes.route(app, "open", opening.Request, opening.answer, admission.SLOW)
    routes.route(app, "save", saving.Request, saving.answer, admission.SLOW)
    routes.route(app, "qr", qr.Request, qr.answer, cached=True)
