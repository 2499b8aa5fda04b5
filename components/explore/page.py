"""The layout of the Explore page. assets/modules/explore.js brings it to life."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from usm_core.plots.style import VARIANT_COLOURS, template

from ..widgets import button, card, chart, select
from . import controls

TITLE = "Explore"

SPEEDS = (1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000)
DEFAULT_SPEED = 1_000


def layout() -> Component:
    settings = {
        "stops": {name: control.stops for name, control in controls.CONTROLS.items()},
        "speed": DEFAULT_SPEED,
        "templates": {"light": template("light"), "dark": template("dark")},
        "variantColours": VARIANT_COLOURS,
    }
    stage = [
        _verdict_bar(),
        html.P(id="notice", className="notice", role="status"),
        html.Div([_trajectory(), _network(), _histogram(), _phase()], className="panels"),
    ]
    return html.Main(
        [
            dcc.Store(id="explore-settings", data=settings),
            controls.panel(),
            html.Div(stage, className="stage"),
        ],
        id="explore",
    )


def _verdict_bar() -> Component:
    transport = [
        button("play", "Pause", "pause", "Run or pause the simulation", primary=True),
        button("step", "Step", "step", "Advance by one network update"),
        button("reset", "Reset", "reset", "Start again with the same seed"),
        button("new-seed", "New seed", "dice", "Start again with other random draws"),
    ]
    return html.Div(
        [html.P(id="verdict", role="status"), html.Div(transport, className="transport")],
        className="verdict-bar",
    )


def _trajectory() -> Component:
    speeds = {str(speed): f"{speed:,} / s" for speed in SPEEDS}
    return card(
        "One run, live",
        chart("trajectory", "The share of variant 1 against time, in the USM and the sHMF"),
        tools=[
            html.Span(id="clock"),
            dmc.Switch(id="by-class", label="By class", checked=False, size="xs"),
            html.Label("Speed", htmlFor="speed-menu"),
            select(
                "speed-menu",
                "Speed, in updates per second",
                speeds,
                value=str(DEFAULT_SPEED),
                w=100,
            ),
        ],
    )


def _network() -> Component:
    description: dict[str, Any] = {"aria-label": "The network, each speaker coloured by her belief"}
    return card(
        "The speakers",
        html.Div([html.Canvas(), html.Canvas()], id="network-view", role="img", **description),
        html.P(id="network-note", className="note"),
        tools=html.Div(id="variant-key"),
    )


def _histogram() -> Component:
    return card(
        "Where many runs end up",
        chart("histogram", "A histogram of the share of variant 1 at time T, over many runs"),
        html.P(id="histogram-note", className="note"),
        tools=[
            html.Span(id="histogram-progress"),
            select("unit-menu", "Whose mean to show", {"0": "Population"}, value="0", w=130),
        ],
    )


def _phase() -> Component:
    return card(
        "When conventions emerge",
        chart("phase-diagram", "The phase diagram: the critical error rate against the noise"),
        tools=html.Span("Click to move there"),
    )
