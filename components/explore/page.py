"""The layout of the Explore page. assets/modules/explore.js brings it to life."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from usm_core.plots.style import VARIANT_COLOURS

from .. import wiring
from ..form import controls
from ..widgets import button, card, chart, select

TITLE = "Explore"

SPEEDS = (1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000)
DEFAULT_SPEED = 1_000


def layout() -> Component:
    stage = [
        _verdict_bar(),
        html.P(id="notice", className="notice", role="status"),
        html.Div([_trajectory(), _network()], id="live-panels", className="panels"),
        html.Div([_histogram(), _phase()], className="panels"),
    ]
    return html.Main(
        [
            wiring.settings(
                "explore", stops=controls.STOPS, speed=DEFAULT_SPEED, colours=VARIANT_COLOURS
            ),
            controls.panel(),
            html.Div(stage, className="stage"),
        ],
        id="explore",
        className="workbench",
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
        _side_by_side(
            html.Div([html.Canvas(), html.Canvas()], id="network-view", role="img", **description),
            chart(
                "reduced-network",
                "The classes, their sizes, and the shares of ties between them",
                hidden=True,
            ),
        ),
        html.Div(
            [html.Span(id="network-note"), html.Div(id="variant-key")], className="note spread"
        ),
        tools=dmc.Switch(id="show-reduced", label="Reduced network", checked=False, size="xs"),
    )


def _histogram() -> Component:
    return card(
        "Where many runs end up",
        _side_by_side(
            chart("histogram", "A histogram of a variant's share at time T, over many runs"),
            chart(
                "simplex",
                "Where the runs end among three variants, and the live run's path",
                hidden=True,
            ),
        ),
        html.P(id="histogram-note", className="note"),
        tools=[
            html.Span(id="histogram-progress"),
            select("unit-menu", "Whose mean to show", {}, w=150),
        ],
    )


def _side_by_side(main: Component, extra: Component) -> Component:
    return html.Div([main, extra], className="side-by-side")


def _phase() -> Component:
    return card(
        "When conventions emerge",
        chart("phase-diagram", "The phase diagram: the critical error rate against the noise"),
        tools=html.Span("Click to move there"),
    )
