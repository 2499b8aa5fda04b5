"""The keys of presenter mode."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from ..server.messages import Message
from .widgets import dialog


class Shortcut(Message):
    #: As KeyboardEvent.key names them, in lower case.
    keys: list[str]
    shown: str
    description: str
    #: The selector of a button to press, or the name of an action that a script has registered.
    action: str


def shortcut(key: str, description: str, action: str, shown: str = "") -> Shortcut:
    return Shortcut(keys=[key], shown=shown or key.upper(), description=description, action=action)


EVERYWHERE = [
    shortcut("?", "This list", "#keys"),
    shortcut("p", "Leave presenter mode", "#present"),
    shortcut("q", "The QR code", "#share"),
    shortcut("t", "Light or dark", "#theme"),
    shortcut("f", "Full screen", "full screen"),
]


def listing(shortcuts: Sequence[Shortcut]) -> Component:
    rows = [[html.Dt(html.Kbd(each.shown)), html.Dd(each.description)] for each in shortcuts]
    listed = html.Dl([part for row in rows for part in row], id="keys-list")
    return dialog("keys", "Presenter's keys", listed)
