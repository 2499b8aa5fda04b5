"""What surrounds every page: the header, the theme, and the table of pages."""

from types import ModuleType
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, html
from dash.development.base_component import Component

from usm_core.plots.style import FONT

from ..controls import dialogs
from ..controls.widgets import button, dialog, icon
from . import lessons, live, paper, phase

TITLE = "USM Explorer"

#: A page is a module with a TITLE, a `layout()` and an `install(app)`.
PAGES: dict[str, ModuleType] = {
    "": live,
    "phase-diagram": phase,
    "paper": paper,
    "lessons": lessons,
}


def install(app: Dash) -> None:
    app.layout = dmc.MantineProvider(
        html.Div(id="page"),
        defaultColorScheme="auto",
        theme={"fontFamily": FONT, "defaultRadius": "md", "primaryColor": "dark"},
    )
    app.clientside_callback(
        ClientsideFunction("usm", "layout"), Output("page", "children"), Input("page", "id")
    )
    dialogs.install(app)
    for module in PAGES.values():
        module.install(app)


def title(path: str) -> str:
    return f"{PAGES[path].TITLE} · {TITLE}" if path else TITLE


def page(app: Dash, path: str) -> list[Component]:
    layout = PAGES[path].layout()
    return [
        _header(app, path, over_workbench=getattr(layout, "className", "") == "workbench"),
        layout,
        html.P(id="busy", role="status"),
        *dialogs.dialogs(),
        dialog("keys", "Presenter's keys", html.Dl(id="keys-list")),
    ]


def _header(app: Dash, current: str, over_workbench: bool) -> Component:
    here: dict[str, Any] = {"aria-current": "page"}
    links = [
        html.A(
            module.TITLE,
            href=app.get_relative_path(f"/{path}"),
            **(here if path == current else {}),
        )
        for path, module in PAGES.items()
    ]
    logo = html.Img(src=app.get_asset_url("icons/logo.svg"), alt="")
    name: dict[str, Any] = {"aria-label": "Pages"}
    return html.Header(
        [
            html.H1([logo, html.Span(TITLE)]),
            html.Nav(links, **name),
            html.Span(
                "How conventions arise when speakers learn from each other", className="motto"
            ),
            html.A("Open in a new tab", id="unembed", target="_blank"),
            button("keys", "Keys", "keys", "List the keyboard shortcuts"),
            button("present", "Present", "screen", "Large type, one panel and keyboard shortcuts"),
            button("share", "Share", "link", "Get a link or a QR code for this page"),
            button("export", "Export", "download", "Take away data, images and the scenario"),
            dmc.ColorSchemeToggle(
                id="theme",
                lightIcon=icon("sun"),
                darkIcon=icon("moon"),
                variant="default",
                size=34,
                **{"aria-label": "Switch between light and dark"},
            ),
        ],
        className="masthead over-workbench" if over_workbench else "masthead",
    )
