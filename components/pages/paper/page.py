"""The layout of the Paper page. assets/modules/paper.js fills it in."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from usm_core import Scenario
from usm_core.experiments.paper import FIGURES, SEED
from usm_core.experiments.paper.figure import SIGMAS, Figure

from ...controls.widgets import button, card
from ...server import links, routes

TITLE = "Paper"


def layout() -> Component:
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
    sections = [_section(n, *entry) for n, entry in enumerate(FIGURES.items(), start=1)]
    notice = html.P(id="notice", className="notice", role="status")
    name: dict[str, Any] = {"aria-label": "Figures"}
    return html.Main(
        [
            routes.settings("paper", figures=list(FIGURES)),
            html.Nav(html.Ol(contents), **name),
            html.Div([notice, introduction, *sections], className="figures"),
        ],
        id="paper",
    )


def _section(number: int, name: str, figure: Figure) -> Component:
    openers = [
        html.A(text, href=f"./?{_query(scenario)}", className="button")
        for text, scenario in figure.scenarios.items()
    ]
    label: dict[str, Any] = {"aria-label": f"Progress of figure {number}"}
    return card(
        f"{number}. {figure.title}",
        html.P(figure.caption, className="caption"),
        html.Div(["Open in Explore:", *openers], className="explore-links", hidden=not openers),
        html.Div(id=f"{name}-report"),
        tools=[
            html.Progress(id=f"{name}-progress", hidden=True, **label),
            button(f"{name}-compute", "Compute", "play", "Compute this figure"),
            button(f"{name}-data", "Data", "download", "Download the numbers as CSV", hidden=True),
        ],
        id=name,
    )


def _query(scenario: Scenario) -> str:
    # A figure of single runs has no say in how many the histogram takes.
    replicas = scenario.replicas if scenario.replicas > 1 else links.DEFAULTS["replicas"]
    return links.to_query(scenario.replace(seed=SEED, replicas=replicas))
