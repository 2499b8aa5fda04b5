"""The layout of the Explore page. assets/modules/explore.js brings it to life."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from usm_core.plots.style import VARIANT_COLOURS

from ...controls import form
from ...controls.widgets import button, card, chart, panel_row, select
from ...server import routes

TITLE = "Explore"

SPEEDS = (1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000)
DEFAULT_SPEED = 1_000
PANELS = ("trajectory", "network", "histogram", "phase", "interaction")


def layout() -> Component:
    return html.Main(
        [settings("explore"), form.panel(), stage()], id="explore", className="workbench"
    )


def settings(page: str) -> Component:
    return routes.settings(
        page, stops=form.STOPS, speed=DEFAULT_SPEED, speeds=SPEEDS, colours=VARIANT_COLOURS
    )


def stage(*more: Component) -> Component:
    """The verdict and the panels, which the Lessons page shows too."""
    parts = [
        _verdict_bar(),
        html.P(id="notice", className="notice", role="status"),
        panel_row(_trajectory(), _network(), id="live-panels"),
        panel_row(_histogram(), _phase()),
        panel_row(_interaction(), id="slow-panels"),
    ]
    return html.Div([*parts, *more], className="stage")


def _panel(name: str, title: str, *body: Component, tools: list[Component]) -> Component:
    """A card that a link's `panels` can name, and that can be shown alone."""
    enlarge = button(
        f"enlarge-{name}",
        f"Enlarge: {title}",
        "enlarge",
        "Show this panel alone, or all again",
        "bare",
    )
    data: dict[str, Any] = {"data-panel": name, "hidden": name == "interaction"}
    return card(title, enlarge, *body, tools=tools, **data)


def _verdict_bar() -> Component:
    transport = [
        button("play", "Pause", "pause", "Run or pause the simulation", "primary"),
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
    return _panel(
        "trajectory",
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
                w=106,
            ),
            button("pin", "Pin", "pin", "Keep this run, and compare it with other settings"),
        ],
    )


def _network() -> Component:
    description = "The network, each speaker coloured by her belief"
    name: dict[str, Any] = {"aria-label": description}
    return _panel(
        "network",
        "The speakers",
        _side_by_side(
            html.Div([html.Canvas(), html.Canvas()], id="network-view", role="figure", **name),
            chart(
                "reduced-network",
                "The classes, their sizes, and the shares of ties between them",
                hidden=True,
            ),
        ),
        html.Div(
            [html.Span(id="network-note"), html.Div(id="variant-key")], className="note spread"
        ),
        tools=[
            dmc.Switch(id="show-reduced", label="Reduced", checked=False, size="xs"),
            button("slow", "Slow motion", "talk", "Watch one interaction at a time"),
        ],
    )


def _histogram() -> Component:
    return _panel(
        "histogram",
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
    return _panel(
        "phase",
        "When conventions emerge",
        chart("phase-diagram", "The phase diagram: the critical error rate against the noise"),
        tools=[html.Span("Click to move there", id="phase-hint")],
    )


def _interaction() -> Component:
    return _panel(
        "interaction",
        "One interaction, slowly",
        html.Div(id="interaction"),
        html.P(id="interaction-caption", role="status"),
        tools=[html.Span(id="interaction-count")],
    )
