"""The Explore page: sliders on one side, and the model running live on the other."""

from dash import html
from dash.development.base_component import Component

from . import live, welcome

TITLE = "Explore"
HAS_LIVE_VIEW = True
SHORTCUTS = live.SHORTCUTS


def layout() -> Component:
    parts = [live.form_layout(), live.layout(welcome.layout(), follows_address=True)]
    return html.Main(parts, id="explore", className="workbench")
