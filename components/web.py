"""HTTP matters that belong to no page: health, errors, compression and plotly.js."""

import gzip
from importlib.metadata import version
from importlib.resources import files

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from usm_core import ScenarioError

from . import limits, uploads
from .wire import reply

# The version in the name lets browsers keep the file for good.
PLOTLY_PATH = f"vendor/plotly-{version('plotly')}.js"

_TEXT = ("text/", "application/json", "application/javascript")
_SMALLEST, _SMALLEST_KEPT = 1000, 20_000


def install(server: Flask) -> None:
    server.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    server.add_url_rule("/healthz", "healthz", lambda: Response("ok\n", mimetype="text/plain"))
    server.add_url_rule(f"/{PLOTLY_PATH}", "plotly", _plotly)
    server.register_error_handler(ScenarioError, lambda error: reply({"error": str(error)}, 400))
    server.register_error_handler(uploads.Unknown, lambda error: reply({"send": str(error)}, 409))
    server.register_error_handler(413, _too_large)
    server.after_request(_compress)


def _plotly() -> Response:
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(script, mimetype="text/javascript", headers=headers)


def _too_large(error: HTTPException) -> Response:
    return reply({"error": f"A request may hold at most {limits.REQUEST_BYTES:,} bytes."}, 413)


# Compressing the script bundles anew would cost every visitor a third of a second of CPU. They are
# keyed by content, so there are only as many entries as there are bundles.
_bundles: dict[int, bytes] = {}


def _compress(response: Response) -> Response:
    if response.status_code != 200 or not (response.mimetype or "").startswith(_TEXT):
        return response
    response.vary.add("Accept-Encoding")
    response.direct_passthrough = False
    body = response.get_data()
    if len(body) < _SMALLEST or not request.accept_encodings["gzip"]:
        return response
    if "javascript" in (response.mimetype or "") and len(body) > _SMALLEST_KEPT:
        if (key := hash(body)) not in _bundles:
            _bundles[key] = gzip.compress(body, 6)
        response.set_data(_bundles[key])
    else:
        response.set_data(gzip.compress(body, 1))
    response.content_encoding = "gzip"
    return response
