"""Slow motion: one interaction at a time, from api/interactions."""

from dash import html

from ..view import Panel

PANEL = Panel(
    "interaction",
    "One interaction, slowly",
    row=2,
    body=lambda: [html.Div(id="interaction"), html.P(id="interaction-caption", role="status")],
    tools=lambda: [html.Span(id="interaction-count")],
    is_usual=False,
)
