"""The Phase diagram page's inputs and routes."""

from typing import Any

from dash import Dash, Input

from ...controls import edits, form
from ...server import admission, links, routes
from . import cells, plans
from .page import DEFAULTS


def install(app: Dash) -> None:
    own = ["map_outcome-menu", "sweep_outcome-menu", "parameter-menu", "values-box"]
    routes.script(app, "phase", *(Input(id, "value") for id in [*form.INPUT_IDS, *own]))
    routes.route(app, "phase/scene", edits.Edit, _scene)
    routes.route(app, "phase/map", plans.MapRequest, plans.plan_map, admission.SLOW, cached=True)
    routes.route(app, "phase/sweep", plans.SweepRequest, plans.plan_sweep)
    routes.route(
        app, "phase/slice", cells.SliceRequest, cells.run_slice, admission.BULK, cached=True
    )
    routes.route(
        app, "phase/summary", cells.SummaryRequest, cells.summary, admission.SLOW, cached=True
    )


def _scene(change: edits.Edit) -> dict[str, Any]:
    settled = edits.apply(change)
    return edits.describe(settled) | {"query": links.to_query(settled.scenario, DEFAULTS)}
