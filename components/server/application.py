"""Builds the Dash app."""

from pathlib import Path
from typing import Any

from dash import Dash
from flask import Response, abort, redirect, request

from usm_core.experiments.paper.document import STYLE

from ..pages import lessons, missing, shell
from . import config, http, warming
from .addresses import tidy_query
from .messages import as_json

_HERE = Path(__file__).parent.parent
# The wheel puts the assets inside this package; in a checkout they lie beside it.
ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"

_OTHER_NAMES = {"explore": "", "index.html": ""}

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>
    {metas}
    <title>{title}</title>
    <style>{style}</style>
    <link rel="icon" href="{root}assets/icons/logo.svg">
    {css}
  </head>
  <body>
    {app_entry}
    <noscript>USM Explorer needs JavaScript.</noscript>
    <script type="application/json" id="page-layout">{page}</script>
    <script defer id="plotly-script" src="{root}{plotly}"></script>
    {config}{scripts}{renderer}
  </body>
</html>"""


class Dashboard(Dash):
    """Each page's layout comes inside its HTML, so no Dash callback runs on the server."""

    def __init__(self, prefix: str) -> None:
        super().__init__(
            __name__,
            update_title="",
            assets_folder=str(ASSETS),
            # Each page imports the modules that it needs.
            assets_path_ignore=["modules"],
            requests_pathname_prefix=prefix,
            routes_pathname_prefix="/",
            suppress_callback_exceptions=True,
        )
        self.server.view_functions["/_dash-update-component"] = lambda: abort(404)
        # An unescaped < could end the script element that holds the layout.
        self.layouts = {
            path: as_json(shell.page(self, path)).decode().replace("<", r"\u003c")
            for path in shell.PAGES
        }

    def interpolate_index(self, **parts: Any) -> str:  # type: ignore[override]
        path, root = request.path.removeprefix("/"), self.config.requests_pathname_prefix
        page, query = path.lower().strip("/"), request.query_string.decode(errors="replace")
        page = _OTHER_NAMES.get(page, page)
        if page not in self.layouts:
            abort(Response(missing.page(root, path, parts["css"]), 404))
        if (page, tidied := tidy_query(query)) != (path, query):
            abort(redirect(f"{root}{page}?{tidied}".removesuffix("?"), 308))
        parts |= {"title": shell.title(path), "page": self.layouts[path]}
        return _INDEX.format(style=STYLE, root=root, plotly=http.PLOTLY_PATH, **parts)


def create_app(chosen: config.Config | None = None) -> Dash:
    chosen = chosen or config.read()
    warming.import_libraries()
    app = Dashboard(chosen.prefix)
    shell.install(app)
    lessons.serve(app, chosen.lessons, ASSETS / "lessons")
    http.install(app)
    return app
