"""What surrounds every page: the header, the theme, the dialogs and the address."""

import inspect
from functools import cache
from typing import Any

import dash_mantine_components as dmc
import orjson
from dash import Input, Output, State, callback, clientside_callback, dcc, html
from dash.development.base_component import Component
from typing_extensions import TypedDict

from usm_core.plots.style import FONT, Spec, template

from ..controls import dialogs, shortcuts
from ..controls.widgets import PLOTLY_CONFIG, attributes, button, icon, notices, script
from ..server.addresses import Link
from ..server.callbacks import checked
from ..server.messages import as_json
from . import PAGES

TITLE = "USM Explorer"
MODES = ("present", "embed")

FRAME = dmc.MantineProvider(
    [
        dcc.Location(id="address", refresh=False),
        html.Div(html.P(id="before-page", className="notice"), id="page"),
    ],
    defaultColorScheme="auto",
    theme={"fontFamily": FONT, "defaultRadius": "md", "primaryColor": "dark"},
)


class ShellSettings(TypedDict):
    """What assets/scripts/shell is started with."""

    templates: dict[str, Spec]
    plotlyConfig: Spec
    shortcuts: list[shortcuts.Shortcut]
    modes: list[str]


def title(path: str) -> str:
    return f"{PAGES[path].TITLE} · {TITLE}" if path else TITLE


@callback(
    Output("page", "children"),
    Input("address", "pathname"),
    State("address", "search"),
    State("address", "hash"),
)
@checked()
def show_page(pathname: str, search: str, fragment: str) -> Any:
    # The server has redirected every other spelling, and whatever comes before is the prefix.
    path = pathname.rpartition("/")[2]
    path = path if path in PAGES else ""
    if inspect.signature(PAGES[path].layout).parameters:
        return _surrounded(path, Link.of(search, fragment))
    return _always_the_same(path)


@cache
def _always_the_same(path: str) -> Any:
    """As plain JSON, which Dash sends on ten times as fast as components."""
    return orjson.loads(as_json(_surrounded(path, Link({}))))


def layout_of(path: str, link: Link) -> Component:
    layout = PAGES[path].layout
    own: Component = layout(link) if inspect.signature(layout).parameters else layout()
    return own


def _surrounded(path: str, link: Link) -> list[Component]:
    layout = layout_of(path, link)
    keys = [*getattr(PAGES[path], "SHORTCUTS", ()), *shortcuts.EVERYWHERE]
    settings = ShellSettings(
        templates={"light": template("light"), "dark": template("dark")},
        plotlyConfig=PLOTLY_CONFIG,
        shortcuts=keys,
        modes=list(MODES),
    )
    return [
        _header(path, over_workbench=getattr(layout, "className", "") == "workbench"),
        *([] if "notice" in list(layout) else [notices()]),
        layout,
        html.P(id="busy", role="status"),
        *dialogs.layout(),
        shortcuts.listing(keys),
        dcc.Store("shell-settings", data=dict(settings)),
        # The script writes here whenever the theme, the mode or the window calls for other charts.
        dcc.Store("look"),
    ]


clientside_callback(
    script("startShell"),
    # Dash makes the first call only if there is an output.
    Output("shell-settings", "clear_data"),
    Input("shell-settings", "data"),
)
# A page with a store of this name keeps the address in step with the query in it.
clientside_callback(
    script("showQuery"), Output("address-query", "clear_data"), Input("address-query", "data")
)


@callback(Output("keys-modal", "opened"), Input("keys", "n_clicks"), prevent_initial_call=True)
def show_keys(_: Any) -> bool:
    return True


def _header(current: str, over_workbench: bool) -> Component:
    links = [
        html.A(
            page.TITLE,
            href=f"./{path}",
            **attributes(aria_current="page") if path == current else {},
        )
        for path, page in PAGES.items()
    ]
    return html.Header(
        [
            html.H1([html.Img(src="assets/icons/logo.svg", alt=""), html.Span(TITLE)]),
            html.Nav(links, **attributes(aria_label="Pages")),
            html.Span("How conventions arise among speakers", className="motto"),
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
                **attributes(aria_label="Switch between light and dark"),
            ),
        ],
        className="masthead over-workbench" if over_workbench else "masthead",
    )
