"""The Phase diagram page's inputs and routes."""

from typing import Any

from dash import Dash, Input

from .. import lanes, links, wiring
from ..form import controls, exchange
from . import cells, plans
from .page import DEFAULTS


def install(app: Dash) -> None:
    own = ["map_outcome-menu", "sweep_outcome-menu", "parameter-menu", "values-box"]
    wiring.script(app, "phase", *(Input(id, "value") for id in [*controls.INPUT_IDS, *own]))
    wiring.route(app, "phase/scene", exchange.Edit, _scene)
    wiring.route(app, "phase/map", plans.MapRequest, plans.plan_map, lanes.SLOW, cached=True)
    wiring.route(app, "phase/sweep", plans.SweepRequest, plans.plan_sweep)
    wiring.route(app, "phase/slice", cells.SliceRequest, cells.run_slice, lanes.BULK, cached=True)
    wiring.route(app, "phase/summary", cells.SummaryRequest, cells.summary, lanes.SLOW, cached=True)


def _scene(change: exchange.Edit) -> dict[str, Any]:
    settled = exchange.apply(change)
    return exchange.describe(settled) | {"query": links.to_query(settled.scenario, DEFAULTS)}
