"""The types of the page's files.

Flask and Dash ask the operating system, and some Windows registries call a script plain text. Under
`nosniff` a browser then refuses to run it.
"""

from pathlib import PurePosixPath

from dash import Dash
from flask import Response, request

_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
}


def install(app: Dash) -> None:
    app.server.after_request(_set_type)


def _set_type(response: Response) -> Response:
    media_type = _TYPES.get(PurePosixPath(request.path).suffix)
    if media_type and response.status_code in (200, 206):
        response.mimetype = media_type
    return response
