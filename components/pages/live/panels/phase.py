"""The phase diagram, with "you are here". The verdict may bring a better one."""

from dash import html
from typing_extensions import TypedDict

from usm_core.plots import phase
from usm_core.plots.style import Spec
from usm_core.theory.assessment import assess_roughly

from ....controls.glossary import explained, term
from ....controls.widgets import live_chart
from ..theory import boundary_queries
from ..view import Panel, Scene


class PhaseScene(TypedDict):
    figure: Spec
    #: For api/boundary: the points of this network's own boundary.
    boundary: list[str]


def _describe(scene: Scene) -> PhaseScene:
    figure = phase.for_scenario(assess_roughly(scene.scenario, scene.network))
    return PhaseScene(figure=figure, boundary=boundary_queries(scene.scenario))


PANEL = Panel(
    "phase",
    "When conventions emerge",
    row=1,
    body=lambda: [
        live_chart("phase-diagram", "The phase diagram: the critical error rate against the noise"),
        html.Div(
            [
                *explained("Where q is below q*, drift outweighs errors. "),
                term("r"),
                " grows in small groups.",
            ],
            className="note",
        ),
    ],
    tools=lambda: [html.Span("Click to move there", id="phase-hint")],
    describe=_describe,
)
