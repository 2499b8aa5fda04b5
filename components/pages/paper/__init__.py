"""The Paper page: each of the paper's figures, computed when it is asked for."""

from typing import Annotated, Any
from urllib.parse import quote

from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import Field

from usm_core import Scenario
from usm_core.experiments.paper import FIGURES, SEED, document
from usm_core.experiments.paper.figure import SIGMAS, Figure, Report

from ...controls.markup import components_of
from ...controls.widgets import attributes, button, button_face, card, graph, notices, stepper
from ...server import admission, links
from ...server.addresses import Link
from ...server.callbacks import checked
from .computing import computation_of

TITLE = "Paper"

Share = Annotated[float, Field(ge=0, le=1)]


def layout(link: Link) -> Component:
    contents = [html.Li(html.A(figure.title, href=f"#{name}")) for name, figure in FIGURES.items()]
    introduction = card(
        "The paper, computed afresh",
        html.P(
            "Every result of J. Michaud, “Continuous Time Limits of the Utterance Selection Model” "
            "(preprint), with its claims set beside numbers computed as you watch. ± is one "
            f"standard error, and a gap of under {SIGMAS} of them is put down to chance.",
            className="caption",
        ),
        tools=button(
            "compute-all", "Compute all", "play", "Compute every figure in turn", "primary"
        ),
    )
    sections = [_section(name, figure, name == link.anchor) for name, figure in FIGURES.items()]
    return html.Main(
        [
            stepper("paper-step"),
            dcc.Store("paper-progress", data={}),
            html.Nav(html.Ol(contents), **attributes(aria_label="Figures")),
            html.Div([notices(), introduction, *sections], className="figures"),
        ],
        id="paper",
    )


def _number(name: str) -> int:
    return list(FIGURES).index(name) + 1


def _section(name: str, figure: Figure, is_wanted: bool) -> Component:
    openers = [
        html.A(text, href=f"./?{_query(scenario)}", className="button")
        for text, scenario in figure.scenarios.items()
    ]
    label = attributes(aria_label=f"Progress of figure {_number(name)}")
    tools = [
        dcc.Store(f"{name}-wanted", data=is_wanted),
        html.Progress(id=f"{name}-progress", hidden=not is_wanted, **label),
        html.Button(_face(is_wanted), id=f"{name}-compute", className="button"),
    ]
    return card(
        f"{_number(name)}. {figure.title}",
        html.P(figure.caption, className="caption"),
        html.Div(["Open in Explore:", *openers], className="explore-links", hidden=not openers),
        html.Div(id=f"{name}-report"),
        tools=[html.Div(tools, id=f"{name}-tools", className="tools")],
        id=name,
    )


def _face(is_running: bool) -> list[Component]:
    return button_face("Stop", "pause") if is_running else button_face("Compute", "play")


def _query(scenario: Scenario) -> str:
    # A figure of single runs has no say in how many the histogram takes.
    replicas = scenario.replicas if scenario.replicas > 1 else links.DEFAULTS["replicas"]
    return links.to_query(scenario.replace(seed=SEED, replicas=replicas))


@checked()
def start_or_stop(_own: Any, _all: Any, was_wanted: bool) -> tuple[bool, bool, list[Component]]:
    is_wanted = ctx.triggered_id == "compute-all" or not was_wanted
    return is_wanted, not is_wanted, _face(is_wanted)


for _name in FIGURES:
    callback(
        Output(f"{_name}-wanted", "data"),
        Output(f"{_name}-progress", "hidden"),
        Output(f"{_name}-compute", "children"),
        Input(f"{_name}-compute", "n_clicks"),
        Input("compute-all", "n_clicks"),
        State(f"{_name}-wanted", "data"),
        prevent_initial_call=True,
    )(start_or_stop)


@callback(
    Output("paper-progress", "data"),
    Output("paper-step", "max_intervals"),
    {name: Output(f"{name}-report", "children") for name in FIGURES},
    Input("paper-step", "n_intervals"),
    {name: Input(f"{name}-wanted", "data") for name in FIGURES},
    State("paper-progress", "data"),
)
@checked(admission.BULK)
def compute(
    step: int, wanted: dict[str, bool], progress: dict[str, Share]
) -> tuple[dict[str, float], int, dict[str, Any]]:
    """One step of the first figure that is wanted. Each step asks for the next."""
    name = next((name for name in FIGURES if wanted.get(name) and progress.get(name) != 1), None)
    if not name:
        raise PreventUpdate
    computation = computation_of(name)
    computation.step()
    # The last step may have been another worker's, which was further on.
    share = max(computation.share_done, progress.get(name, 0))
    set_props(f"{name}-progress", {"value": str(share)})
    reports: dict[str, Any] = dict.fromkeys(FIGURES, no_update)
    if share == 1 and computation.report:
        set_props(f"{name}-tools", {"hidden": True})
        reports[name] = _report(name, computation.report)
    return progress | {name: share}, step + 1, reports


def _report(name: str, report: Report) -> list[Any]:
    charts = [
        html.Figure(
            [
                html.Figcaption(title),
                graph(f"{name}-chart-{n}", title, chart, f"Figure {_number(name)}: {title}"),
            ]
        )
        for n, (title, chart) in enumerate(report.charts.items())
    ]
    table = report.data.to_csv(index=False, lineterminator="\n")
    data = html.A(
        button_face("Data", "download"),
        id=f"{name}-data",
        href=f"data:text/csv;charset=utf-8,{quote(table, safe=',')}",
        download=f"{name}.csv",
        title="Download the numbers as CSV",
        className="button data",
    )
    findings = components_of(document.findings(report))
    return [data, html.Div(charts, className="report-charts"), *findings]
