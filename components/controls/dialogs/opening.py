"""The dialog that opens a network or a scenario. A file that fails changes nothing."""

import base64
from typing import Annotated, Any

import dash_mantine_components as dmc
from dash import (
    ALL,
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
from dash.exceptions import PreventUpdate
from pydantic import Field

from usm_core import ScenarioError
from usm_core.networks.readers.options import OPTIONS, Options

from ...server import admission, limits
from ...server.callbacks import checked
from ...server.messages import Message, Texts
from ..widgets import attributes, dialog, message, script, select
from .reading import read


class File(Message):
    """From the script, since `dcc.Upload` says nothing of a file that is too large."""

    name: str
    size: int
    #: When, so that choosing it again counts as a change.
    chosen: int = 0
    #: A data: URL, or None if the file is too large.
    content: Annotated[str, Field(max_length=limits.REQUEST_BYTES)] | None


def listener(page: Any) -> dict[str, Any]:
    """The id of a page's store that receives a `reading.Opened`."""
    return {"type": "opened-file", "page": page}


def layout() -> list[Component]:
    most = limits.NETWORK_FILE.file_bytes
    chooser = html.Button("Choose a file…", id="open-file", **attributes(data_most_bytes=most))
    body = [
        html.P(
            "A saved scenario, or a network: an edge list or adjacency matrix (CSV, text or "
            ".xlsx), GraphML, GEXF, GML, Pajek, Matrix Market, UCINET DL or node-link JSON, "
            f"gzipped or not. Up to {most // 10**6} MB. You can also drop it anywhere on the page."
        ),
        chooser,
        message("open"),
        html.Ul(id="open-summary"),
        html.Details(
            [
                html.Summary("Reading options"),
                html.Div(list(map(_option, OPTIONS)), id="open-options"),
            ],
            id="open-fold",
        ),
    ]
    stores = map(dcc.Store, ["chosen-file", "opened-network"])
    return [dialog("open", "Open a file", *body), dcc.Store("read-file", data=""), *stores]


def _option(name: str) -> Component:
    id, choices = f"{name}-option", OPTIONS[name]["choices"]
    if choices:
        entry = select(id, name, {"": "automatic"} | {word: word for word in choices}, value="")
    else:
        entry = dmc.TextInput(id=id, value="", debounce=True, size="xs")
    label = html.Label([name, html.Small(OPTIONS[name]["description"])], htmlFor=id)
    return html.Div([label, entry])


@callback(
    Input("open-scenario", "n_clicks"),
    Input("open-network", "n_clicks", allow_optional=True),
    prevent_initial_call=True,
)
def show_open(*clicks: Any) -> None:
    if not any(clicks):
        raise PreventUpdate
    set_props("export-modal", {"opened": False})
    set_props("open-modal", {"opened": True})


@callback(
    Output("open-message", "children"),
    Output("open-summary", "children"),
    Output("read-file", "data"),
    Output(listener(ALL), "data"),
    Input("chosen-file", "data"),
    {name: Input(f"{name}-option", "value") for name in OPTIONS},
    State("read-file", "data"),
    State(listener(ALL), "id"),
    prevent_initial_call=True,
)
@checked(admission.SLOW)
def open_file(
    file: File | None, options: Texts, last_name: str, listeners: list[Any]
) -> tuple[str, list[Component], str, list[Any]]:
    if not file:
        raise PreventUpdate
    # One file's options are no guide to the next, unless they were set before any was chosen.
    if ctx.triggered_id == "chosen-file" and last_name not in ("", file.name):
        for name in filter(options.get, OPTIONS):
            set_props(f"{name}-option", {"value": ""})
        options = {}
    try:
        chosen = Options(**{name: options.get(name, "").strip() or None for name in OPTIONS})
        opened, summary, upload = read(_content_of(file), chosen)
    except ScenarioError as error:
        if " option" in str(error):
            set_props("open-fold", {"open": True})
        return f"{file.name}: {error}", [], file.name, [no_update] * len(listeners)
    if upload:
        set_props("opened-network", {"data": {"name": opened.edits["network"], "network": upload}})
    # A scenario starts to play at once, and the dialog would hide its beginning.
    if opened.fresh and (not opened.vary or listener("phase") in listeners):
        set_props("open-modal", {"opened": False})
    return (
        "",
        [html.Li(line) for line in (f"Opened {file.name}.", *summary)],
        file.name,
        [opened] * len(listeners),
    )


def _content_of(file: File) -> bytes:
    if file.content is None:
        raise ScenarioError(
            f"The limit is {limits.NETWORK_FILE.file_bytes:,} bytes, and this has {file.size:,}. "
            "The command line (usm run --network FILE) goes further."
        )
    try:
        return base64.b64decode(file.content.partition("base64,")[2], validate=True)
    except ValueError:
        raise ScenarioError("Malformed request: the content is not base64.") from None


clientside_callback(
    script("keepUpload"), Input("opened-network", "data"), prevent_initial_call=True
)
