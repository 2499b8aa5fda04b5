"""The Export dialog. The script draws the images, since only the browser has the pictures."""

import json
import re
from typing import Any

from dash import (
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)
from dash.development.base_component import Component

from usm_core import ScenarioError, __version__
from usm_core.scenario.scenario_file import file_text
from usm_core.scenario.snippets import as_command, as_python

from ...server import admission, limits
from ...server.callbacks import checked
from ..widgets import attributes, button, dialog, message, script
from .saving import Run, in_words, scenario_and_vary
from .share import Snapshot, to_copy
from .tables import Numbers, as_csv

_SNIPPETS = {"copy-python": as_python, "copy-command": as_command}


def layout() -> list[Component]:
    actions = [
        button("save-scenario", "Save scenario", "download", "Save the run on screen as JSON"),
        button("open-scenario", "Open…", "folder", "Open a scenario or a network"),
        button("copy-python", "Copy as Python", "copy", "Python that repeats this run"),
        button("copy-command", "Copy as command", "copy", "A command that repeats this run"),
    ]
    scenario = [
        html.H3("The scenario"),
        html.Div(actions, className="actions"),
        html.Pre(id="export-text"),
    ]
    body = [html.Div(id="export-charts"), html.Div(scenario, id="export-scenario")]
    return [
        dialog("export", "Export", *body, message("export")),
        *map(dcc.Store, ["export-snapshot", "export-numbers", "export-copy-text"]),
        *(dcc.Download(id=id) for id in ("table-download", "scenario-download")),
    ]


@callback(
    Output("export-modal", "opened"),
    Output("export-charts", "children"),
    Output("export-charts", "data-origin"),
    Output("export-scenario", "hidden"),
    Input("export-snapshot", "data"),
    prevent_initial_call=True,
)
@checked()
def show_export(page: Snapshot) -> tuple[Any, ...]:
    limits.at_most(limits.FIELDS, len(page.pictures), "pictures on a page")
    rows = list(map(_row, page.pictures)) or "There is no chart yet."
    return True, rows, json.dumps(_origin(page.run)), not page.run


def _origin(run: Run | None) -> dict[str, str]:
    return {"release": __version__, "scenario": in_words(run)}


def _row(title: str) -> Component:
    name = re.sub(r"[^a-z0-9.]+", "-", title.lower()).strip("-")[:150]
    buttons = [
        html.Button(
            kind,
            className="button",
            **attributes(
                aria_label=f"{title} as {kind}",
                data_picture=title,
                data_file=f"{name}.{kind.lower()}",
            ),
        )
        for kind in ("CSV", "SVG", "PNG")
    ]
    return html.Div([html.Span(title), *buttons])


@callback(
    Output("table-download", "data"),
    Input("export-numbers", "data"),
    State("export-snapshot", "data"),
    prevent_initial_call=True,
)
@checked(admission.SLOW)
def send_table(numbers: Numbers, page: Snapshot) -> dict[str, str]:
    return {"content": as_csv(numbers, _origin(page.run)), "filename": numbers.file_name}


@callback(
    Output("scenario-download", "data"),
    Output("export-copy-text", "data"),
    {id: Input(id, "n_clicks") for id in ("save-scenario", "share-file", *_SNIPPETS)},
    State("export-snapshot", "data"),
    State("share-snapshot", "data"),
    prevent_initial_call=True,
)
@checked(admission.SLOW)
def send_scenario(_: Any, exported: Snapshot | None, shared: Snapshot | None) -> tuple[Any, Any]:
    pressed = str(ctx.triggered_id)
    name, page = ("share", shared) if pressed == "share-file" else ("export", exported)
    set_props(f"{name}-message", {"children": ""})
    try:
        if not (page and page.run):
            raise ScenarioError("This page has no scenario.")
        scenario, vary = scenario_and_vary(page.run)
    except ScenarioError as error:
        set_props(f"{name}-message", {"children": str(error)})
        return no_update, no_update
    if pressed in _SNIPPETS:
        return no_update, to_copy(_SNIPPETS[pressed](scenario, vary), pressed, "export-text")
    return {"content": file_text(scenario, vary), "filename": "scenario.json"}, no_update


clientside_callback(script("copy"), Input("export-copy-text", "data"), prevent_initial_call=True)
