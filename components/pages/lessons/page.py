"""The layout of the Lessons page. assets/modules/lessons.js fills it in."""

from dash import html
from dash.development.base_component import Component

from ...controls import form
from ..live.page import settings, stage

TITLE = "Lessons"


def layout() -> Component:
    introduction = (
        "Each step asks what you expect, runs the model, and explains what happened. "
        "You need no mathematics beyond percentages."
    )
    contents = [
        html.H2(TITLE),
        html.P(introduction, className="caption"),
        html.Ol(id="lesson-list"),
    ]
    side = html.Div(
        [html.Div(id="lesson"), html.Div(id="lesson-answer"), form.panel(folded=True)],
        id="lesson-side",
    )
    veil = html.P(id="veil")
    return html.Main(
        [
            settings("lessons"),
            html.Div(contents, id="contents", hidden=True),
            html.Div([side, stage(veil)], id="classroom", className="workbench", hidden=True),
        ]
    )
