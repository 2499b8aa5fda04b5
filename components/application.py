"""Builds the Dash app."""

from pathlib import Path

from dash import Dash

from usm_core.experiments.paper.document import STYLE

from . import shell, web

_HERE = Path(__file__).parent
# The wheel puts the assets inside this package; in a checkout they lie beside it.
ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"

_INDEX = """<!DOCTYPE html>
<html lang="en">
  <head>
    {%metas%}
    <title>{%title%}</title>
    <style>REPORT_STYLE</style>
    <link rel="icon" href="assets/icons/logo.svg">
    {%css%}
  </head>
  <body>
    {%app_entry%}
    <noscript>USM Explorer needs JavaScript.</noscript>
    <script defer id="plotly-script" src="PLOTLY"></script>
    {%config%}{%scripts%}{%renderer%}
  </body>
</html>"""


def create_app() -> Dash:
    app = Dash(
        __name__,
        title=shell.TITLE,
        update_title="",
        index_string=_INDEX.replace("PLOTLY", web.PLOTLY_PATH).replace("REPORT_STYLE", STYLE),
        assets_folder=str(ASSETS),
        # Each page imports the modules that it needs.
        assets_path_ignore=["modules"],
        suppress_callback_exceptions=True,
    )
    shell.install(app)
    web.install(app.server)
    return app
