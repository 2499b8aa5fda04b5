"""Terms that explain themselves where they stand. assets/glossary.md has their meanings."""

import re

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from ..server.assets import ASSETS
from .widgets import attributes

_ENTRIES = re.findall(r"^## (.+)\n\n((?:.+\n)+)", (ASSETS / "glossary.md").read_text("utf-8"), re.M)
MEANINGS = {name: " ".join(text.split()) for name, text in _ENTRIES}

#: Those that no newcomer knows. A visitor's own words stand in “quotes”, and are never terms.
_JARGON = (
    "variance criterion",
    "exact moments",
    "mean field",
    "stationary",
    "sHMF",
    "USM",
    "drift",
    "q*",
)
_IN_TEXT = re.compile(rf"“[^”]*”|(?<!\w)({'|'.join(map(re.escape, _JARGON))})(?!\w)", re.IGNORECASE)


def term(name: str, text: str = "") -> Component:
    """`text`, or else the name, with its meaning on hover, on touch and on focus."""
    meaning = MEANINGS[name]
    word = html.Span(
        text or name,
        className="term",
        tabIndex=0,
        role="term",
        **attributes(aria_description=meaning),
    )
    tip: Component = dmc.Tooltip(
        word,
        label=meaning,
        events={"hover": True, "focus": True, "touch": True},
        multiline=True,
        boxWrapperProps={"component": "span", "w": "auto"},
    )
    return tip


def explained(text: str) -> list[Component | str]:
    """The text, with the first use of each piece of jargon as a term."""
    parts: list[Component | str] = []
    unexplained, end = {name.lower(): name for name in _JARGON}, 0
    for match in _IN_TEXT.finditer(text):
        if name := unexplained.pop(match[0].lower(), None):
            parts += [text[end : match.start()], term(name, match[0])]
            end = match.end()
    return [*parts, text[end:]]
