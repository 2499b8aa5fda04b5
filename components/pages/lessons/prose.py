"""A lesson's text as components, with its jargon explained where it stands."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from ...controls.glossary import explained
from ...controls.markup import components_of


def prose(markup: str) -> Component:
    return html.Div(_with_terms(components_of(markup)), className="prose")


def _with_terms(parts: list[Any]) -> list[Any]:
    found: list[Any] = []
    for part in parts:
        if isinstance(part, str):
            found += explained(part)
            continue
        # A link has a use of its own for a tap, and code is not prose.
        if getattr(part, "children", None) and not isinstance(part, html.A | html.Code):
            part.children = _with_terms(part.children)
        found.append(part)
    return found
