"""HTTP matters that belong to no page."""

from importlib.metadata import version
from importlib.resources import files

from dash import Dash
from flask import Response

from . import compression, errors, media_types, prefix, security

# The version in the name lets browsers keep the file for good.
PLOTLY_PATH = f"vendor/plotly-{version('plotly')}.js"


def install(app: Dash) -> None:
    server = app.server
    server.add_url_rule("/healthz", "healthz", lambda: Response("ok\n", mimetype="text/plain"))
    server.add_url_rule(f"/{PLOTLY_PATH}", "plotly", _plotly)
    # Flask runs these hooks last to first, and compression goes by the media type.
    for part in (compression, errors, media_types, prefix, security):
        part.install(app)


def _plotly() -> Response:
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return Response(script, mimetype="text/javascript", headers=headers)
