"""The Share dialog: the link, its QR code, and the code that embeds the page."""

import re
from html import escape
from typing import Any
from urllib.parse import urlsplit

import segno
from dash import Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component

from ...server import uploads
from ...server.callbacks import checked
from ...server.messages import Message
from ..widgets import button, dialog, message, script
from .saving import Run

#: Some servers and chat programs cut longer links short.
LONGEST_LINK = 2000
_LOOPBACK = re.compile(r"(localhost|.*\.localhost|127\..*|0\.0\.0\.0|\[::1?\])(:\d+)?")


class Snapshot(Message):
    """The page at the moment when a dialog is asked for. Only its script knows all of this."""

    link: str
    embed_link: str
    title: str
    run: Run | None
    #: The titles of the pictures on screen.
    pictures: list[str]


def layout() -> list[Component]:
    actions = [
        button("share-copy", "Copy link", "link", "Copy the link"),
        button("share-embed", "Copy embed code", "copy", "HTML for a course page"),
        button("share-file", "Save scenario", "download", "Save the whole scenario"),
    ]
    body = [
        html.P(id="share-caveat", className="notice"),
        html.Img(id="share-qr", alt="A QR code of the link"),
        html.Pre(id="share-link"),
        html.Div(actions, className="actions"),
        message("share"),
    ]
    stores = map(dcc.Store, ["share-snapshot", "share-copy-text", "share-embed-text"])
    return [dialog("share", "Share", *body), *stores]


for _dialog in ("share", "export"):
    clientside_callback(
        script("snapshot"),
        Output(f"{_dialog}-snapshot", "data"),
        Input(_dialog, "n_clicks"),
        State("on-screen", "data", allow_optional=True),
        prevent_initial_call=True,
    )
for _button in ("share-copy", "share-embed"):
    clientside_callback(
        script("copy"),
        Input(_button, "n_clicks"),
        State(f"{_button}-text", "data"),
        prevent_initial_call=True,
    )


def to_copy(text: str, button_id: str, shown_in: str) -> dict[str, str]:
    """For the script's `copy`."""
    return {"text": text, "button": button_id, "shownIn": shown_in}


@callback(
    output={
        "is_open": Output("share-modal", "opened"),
        "caveat": Output("share-caveat", "children"),
        "link": Output("share-link", "children"),
        "qr": Output("share-qr", "src"),
        "no_link": [Output(id, "hidden") for id in ("share-copy", "share-embed", "share-qr")],
        "no_file": Output("share-file", "hidden"),
        "to_copy": [Output(f"{id}-text", "data") for id in ("share-copy", "share-embed")],
    },
    inputs=[Input("share-snapshot", "data")],
    prevent_initial_call=True,
)
@checked(cached=True)
def show_share(page: Snapshot) -> dict[str, Any]:
    obstacle = _obstacle(page)
    caveats = [obstacle] if obstacle else _caveats(page)
    frame = (
        f'<iframe src="{escape(page.embed_link)}" title="{escape(page.title)}" '
        'width="100%" height="760"></iframe>'
    )
    return {
        "is_open": True,
        "caveat": " ".join(caveats),
        "link": "" if obstacle else page.link,
        "qr": None if obstacle else _qr_code(page.link),
        "no_link": [bool(obstacle)] * 3,
        "no_file": not (page.run and (obstacle or page.run.events)),
        "to_copy": [
            to_copy(page.link, "share-copy", "share-link"),
            to_copy(frame, "share-embed", "share-link"),
        ],
    }


def _obstacle(page: Snapshot) -> str:
    """Why the link would be of no use to anyone."""
    if page.run and f"network={uploads.PREFIX}" in page.link:
        return "A link cannot hold an uploaded network. Save the scenario and send the file."
    if len(page.link.encode()) > LONGEST_LINK:
        return "This scenario is too long for a link. Save it and send the file."
    return ""


def _caveats(page: Snapshot) -> list[str]:
    found = []
    if page.run and page.run.events:
        found.append(
            "The link holds the settings now in force, but not the changes made during this run. "
            "The file holds both."
        )
    if _LOOPBACK.fullmatch(_host_of(page.link)):
        found.append(
            "This address works on this computer only. For a class, open the page by the "
            "computer's address on the network."
        )
    return found


def _host_of(link: str) -> str:
    try:
        return urlsplit(link).netloc
    except ValueError:
        return ""


def _qr_code(link: str) -> str:
    # A screen is not soiled or torn, and the least correction gives the largest squares.
    return str(segno.make_qr(link, error="L").svg_data_uri(light="#fff", omitsize=True))
