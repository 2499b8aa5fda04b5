"""The reply to each way in which a request can fail."""

from dash import Dash
from dash.exceptions import DependencyException
from flask import Response

from usm_core import ScenarioError
from usm_core.support.kernel_cache import StillCompiling

from .. import admission, limits, uploads
from ..messages import reply


def install(app: Dash) -> None:
    app.server.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    handle = app.server.register_error_handler
    handle(ScenarioError, lambda error: reply({"error": str(error)}, 400))
    handle(DependencyException, lambda _: reply({"error": "There is no such script."}, 404))
    handle(uploads.Unknown, lambda error: reply({"send": str(error)}, 409))
    handle(413, _too_large)
    handle(admission.Full, _busy)
    handle(StillCompiling, _compiling)


def _too_large(error: Exception) -> Response:
    return reply({"error": f"A request may hold at most {limits.REQUEST_BYTES:,} bytes."}, 413)


def _busy(error: Exception) -> Response:
    response = reply({"error": "The server is busy. Ask again in a moment."}, 429)
    response.headers["Retry-After"] = str(error)
    return response


def _compiling(error: Exception) -> Response:
    response = reply({"error": "The server is still compiling this part of the model."}, 429)
    response.headers.update({"Retry-After": "1", "Compiling": "yes"})
    return response
