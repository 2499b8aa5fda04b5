"""The Lessons page's inputs and its route."""

from pathlib import Path

from dash import Dash

from ...server import routes
from ...server.messages import Message
from ..live.callbacks import INPUTS
from .reading import read_folder


def install(app: Dash) -> None:
    routes.script(app, "lessons", *INPUTS)


def serve(app: Dash, own: str, built_in: Path) -> None:
    """The folder is read once, so that a mistake in it stops the server and not the class."""
    # A built-in lesson can only fail by needing more than this server's limits allow.
    lessons = read_folder(Path(own)) if own else read_folder(built_in, strict=False)
    routes.route(app, "lessons", Message, lambda _: lessons)
