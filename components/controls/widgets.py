"""Small pieces of interface that several pages use."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component


def icon(name: str) -> Component:
    return html.Span(className=f"icon icon-{name}")


def button(
    id: str, text: str, icon_name: str, hint: str, kind: str = "", hidden: bool = False
) -> Component:
    """`kind` is primary, for the main action, or bare, for an icon whose text is only spoken."""
    return html.Button(
        [icon(icon_name), html.Span(text, className="text")],
        id=id,
        title=hint,
        hidden=hidden,
        className=f"button {kind}".strip(),
    )


def select(id: str, label: str, options: Mapping[str, str], **more: Any) -> Component:
    menu: Component = dmc.Select(
        id=id,
        data=[{"value": value, "label": text} for value, text in options.items()],
        allowDeselect=False,
        size="xs",
        maxDropdownHeight=340,
        # Building every closed menu would slow the first visit.
        comboboxProps={"keepMounted": False},
        **{"aria-label": label},
        **more,
    )
    return menu


def card(
    title: str, *body: Component, tools: Component | list[Component] | None = None, **more: Any
) -> Component:
    heading = html.Div([html.H2(title), html.Div(tools, className="tools")], className="heading")
    return html.Section([heading, *body], className="card", **more)


def panel_row(*cards: Component, kind: str = "", **more: Any) -> Component:
    """Cards side by side. The style sheets lay the row out by how many of them are shown."""
    more["data-shown"] = sum(not getattr(card, "hidden", False) for card in cards)
    return html.Div(list(cards), className=f"panels {kind}".strip(), **more)


def dialog(id: str, title: str, *body: Component) -> Component:
    more: dict[str, Any] = {"aria-label": title}
    close = html.Button("Close", className="button close")
    heading = html.Div([html.H2(title), close], className="heading")
    return html.Dialog([heading, *body], id=f"{id}-dialog", **more)


def chart(id: str, description: str, hidden: bool = False) -> Component:
    """A place for a Plotly figure that the page's own script draws."""
    more: dict[str, Any] = {"aria-label": description}
    return html.Div(html.Div(), id=id, className="chart", role="figure", hidden=hidden, **more)
