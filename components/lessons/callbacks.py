"""The Lessons page's inputs and its route."""

from pathlib import Path

from dash import Dash

from .. import wiring
from ..explore.callbacks import INPUTS
from ..wire import Message
from .reading import read_folder


def install(app: Dash) -> None:
    wiring.script(app, "lessons", *INPUTS)


def serve(app: Dash, own: str, built_in: Path) -> None:
    """The folder is read once, so that a mistake in it stops the server and not the class."""
    # A built-in lesson can only fail by needing more than this server's limits allow.
    lessons = read_folder(Path(own)) if own else read_folder(built_in, strict=False)
    wiring.route(app, "lessons", Message, lambda _: lessons)
