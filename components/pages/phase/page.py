"""The layout of the Phase diagram page. assets/modules/phase.js brings it to life."""

from dataclasses import replace

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from usm_core.experiments.sweeps.outcomes import OUTCOMES
from usm_core.scenario.parameters import FIELDS

from ...controls import form
from ...controls.widgets import button, card, chart, panel_row, select
from ...server import routes
from .plans import MAP_OUTCOMES, SUGGESTED

TITLE = "Phase diagram"

#: Where this page starts, unlike Explore: no variant has a head start, and a cell is a few runs.
DEFAULTS = {"x0": "uniform", "replicas": "24"}

_OWN = {
    "engine": {"wording": None, "words": {"usm": "USM", "shmf": "sHMF"}},
    "replicas": {"wording": ("Runs", "In each cell, and at each point of the sweep.")},
    "T": {"wording": ("Duration", "Of the sweep's runs. The map chooses its own.")},
}
MORE = tuple(replace(control, **_OWN.get(control.name, {})) for control in form.MORE)  # type: ignore[arg-type]


def layout() -> Component:
    stage = [
        html.P(id="notice", className="notice", role="status"),
        panel_row(_map(), _sweep(), kind="halves"),
    ]
    return html.Main(
        [
            routes.settings("phase", stops=form.STOPS, defaults=DEFAULTS, suggested=SUGGESTED),
            form.panel(MORE, with_presets=False),
            html.Div(stage, className="stage"),
        ],
        id="phase",
        className="workbench",
    )


def _field(label: str, entry: Component, id: str) -> Component:
    return html.Div([html.Label(label, htmlFor=id), entry], className="field")


def _outcome(part: str, names: tuple[str, ...]) -> Component:
    id, options = f"{part}_outcome-menu", {name: OUTCOMES[name].capitalize() for name in names}
    return _field("Outcome", select(id, f"Outcome of the {part}", options, value=names[0]), id)


def _runner(part: str, text: str) -> list[Component]:
    return [
        html.Span(id=f"{part}-progress"),
        button(f"{part}-run", text, "play", f"Start or stop the {part}", "primary"),
    ]


def _map() -> Component:
    return card(
        "The diagram, measured",
        html.Div(_outcome("map", MAP_OUTCOMES), className="fields"),
        chart(
            "phase-map", "Simulated outcomes over noise and error rate, under the theory's curves"
        ),
        html.P(id="map-note", className="note"),
        tools=_runner("map", "Measure"),
    )


def _sweep() -> Component:
    names = {name: f"{FIELDS[name].title} ({name})" for name in SUGGESTED}
    parameter = select("parameter-menu", "Parameter to sweep", names, value="N")
    values = dmc.TextInput(id="values-box", value=SUGGESTED["N"], debounce=True, size="xs")
    return card(
        "Sweep one parameter",
        html.Div(
            [
                _field("Parameter", parameter, "parameter-menu"),
                _outcome("sweep", tuple(OUTCOMES)),
                _field("Values", values, "values-box"),
            ],
            className="fields",
        ),
        html.P(id="values-message", className="message", role="alert"),
        chart("sweep-chart", "The outcome against the swept parameter, with error bars"),
        html.P(id="sweep-note", className="note"),
        tools=_runner("sweep", "Sweep"),
    )
