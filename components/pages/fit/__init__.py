"""The Fit page: was a change in real counts drift or selection?"""

from dash import html
from dash.development.base_component import Component

from ...controls.widgets import notices
from ...server.addresses import Link
from . import intake, results

TITLE = "Fit"


def layout(link: Link) -> Component:
    return html.Main([notices(), intake.layout(link.parameters), results.layout()], id="fit")
