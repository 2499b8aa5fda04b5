"""Gzip for replies."""

import gzip

from dash import Dash
from flask import Response, request

_TEXT = ("text/", "application/json", "application/javascript")
_SMALLEST, _SMALLEST_KEPT = 1000, 20_000

# Compressing the script bundles anew would cost every visitor a third of a second of CPU. They are
# keyed by content, so there are only as many entries as there are bundles.
_bundles: dict[int, bytes] = {}


def install(app: Dash) -> None:
    app.server.after_request(_compress)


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
