"""The dialogs. assets/modules/open.js and export.js work them.

Dash has no bare input elements, and its Upload stays silent on an oversize file, so the scripts
make the fields that are described here.
"""

import json
from typing import Any

from dash import html
from dash.development.base_component import Component

from usm_core.networks.readers.options import OPTIONS

from ...server import limits
from ..widgets import button, dialog


def dialogs() -> list[Component]:
    return [_open(), _share(), _export()]


def _open() -> Component:
    most = limits.NETWORK_FILE.file_bytes
    data: dict[str, Any] = {
        "data-options": json.dumps({name: dict(about) for name, about in OPTIONS.items()}),
        "data-most": most,
    }
    return dialog(
        "open",
        "Open a file",
        html.P(
            "A saved scenario, or a network: an edge list or adjacency matrix (CSV, text or "
            ".xlsx), GraphML, GEXF, GML, Pajek, Matrix Market, UCINET DL or node-link JSON, "
            f"gzipped or not. Up to {most // 10**6} MB. You can also drop it anywhere on the page."
        ),
        html.Div(id="open-file", **data),
        html.P(id="open-message", className="message", role="alert"),
        html.Ul(id="open-summary"),
        html.Details(
            [html.Summary("Reading options"), html.Div(id="open-options")], id="open-fold"
        ),
    )


def _share() -> Component:
    return dialog(
        "share",
        "Share",
        html.P(id="share-caveat", className="notice"),
        html.Img(id="share-qr", alt="A QR code of the link"),
        html.Pre(id="share-link"),
        html.Div(
            [
                button("share-copy", "Copy link", "link", "Copy the link"),
                button("share-embed", "Copy embed code", "copy", "HTML for a course page"),
                button("share-file", "Save scenario", "download", "Save the whole scenario"),
            ],
            className="actions",
        ),
        html.P(id="share-message", className="message", role="alert"),
    )


def _export() -> Component:
    scenario = [
        button("save-scenario", "Save scenario", "download", "Save the run on screen as JSON"),
        button("open-scenario", "Open…", "folder", "Open a scenario or a network"),
        button("copy-python", "Copy as Python", "copy", "Python that repeats this run"),
        button("copy-command", "Copy as command", "copy", "A command that repeats this run"),
    ]
    return dialog(
        "export",
        "Export",
        html.Div(id="export-charts"),
        html.Div(
            [
                html.H3("The scenario"),
                html.Div(scenario, className="actions"),
                html.Pre(id="export-text"),
            ],
            id="export-scenario",
        ),
        html.P(id="export-message", className="message", role="alert"),
    )
