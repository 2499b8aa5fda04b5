"""What surrounds every page: the header, the theme, and the table of pages."""

from types import ModuleType

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from usm_core.plots.style import FONT

from . import explore, paper, phase, transfer
from .widgets import button, icon

TITLE = "USM Explorer"

#: A page is a module with a TITLE, a `layout()` and an `install(app)`.
PAGES: dict[str, ModuleType] = {"": explore, "phase-diagram": phase, "paper": paper}


def install(app: Dash) -> None:
    app.layout = html.Div(
        [
            dcc.Location(id="address", refresh=False),
            dmc.MantineProvider(
                html.Div(id="page"),
                defaultColorScheme="auto",
                theme={"fontFamily": FONT, "defaultRadius": "md", "primaryColor": "dark"},
            ),
        ]
    )

    def show_page(pathname: str | None) -> list[Component]:
        path = app.strip_relative_path(pathname or "/") or ""
        if path not in PAGES:
            return [_not_found(app)]
        return [_header(app, path), PAGES[path].layout(), *transfer.dialogs()]

    app.callback(Output("page", "children"), Input("address", "pathname"))(show_page)
    transfer.install(app)
    for page in PAGES.values():
        page.install(app)


def _header(app: Dash, current: str) -> Component:
    links = [
        html.A(
            page.TITLE,
            href=app.get_relative_path(f"/{path}"),
            className="current" if path == current else None,
        )
        for path, page in PAGES.items()
    ]
    logo = html.Img(src=app.get_asset_url("icons/logo.svg"), alt="")
    return html.Header(
        [
            html.H1([logo, TITLE]),
            html.Nav(links),
            html.Span(
                "How conventions arise when speakers learn from each other", className="motto"
            ),
            button("share", "Share", "link", "Get a link to this page"),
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
        className="masthead",
    )


def _not_found(app: Dash) -> Component:
    link = html.A("Go to Explore.", href=app.get_relative_path("/"))
    return html.Main(html.P(["There is no page at this address. ", link]), className="not-found")
