"""One cell of the map or the sweep: its runs a slice at a time, and then their summary."""

import math
from typing import Any

import numpy as np
from pydantic import Field

from usm_core import ScenarioError
from usm_core.experiments.ensembles import plan_slice
from usm_core.experiments.sweeps.following import follow, new_tally
from usm_core.experiments.sweeps.outcomes import OUTCOMES, summarise
from usm_core.plots import sweeps
from usm_core.support.arrays import Floats

from ...server import limits, links, models
from ...server.messages import Message, Unfinished, decode, encode

SECONDS = 0.2


class SliceRequest(Message):
    query: str
    #: How many runs the page has so far.
    first: int = Field(ge=0)
    unfinished: Unfinished | None = None
    #: The unfinished run's.
    tally: str = ""


class SummaryRequest(Message):
    query: str
    #: Each slice's number of runs and their tallies.
    tallies: list[tuple[int, str]] = Field(min_length=1, max_length=limits.CELL_RUNS)
    with_theory: bool = False


def run_slice(request: SliceRequest) -> dict[str, Any]:
    engine = models.engine_of(links.from_query(request.query))
    resumed = models.resume(engine, request.first, request.unfinished)
    start, until = plan_slice(engine, request.first, SECONDS, resumed)
    tally = _tally(1, request.tally) if resumed else new_tally(len(start.replicas))
    end = follow(engine, start, until, tally)
    return {
        "runs": 0 if end else len(tally),
        "tally": encode(tally, "f8"),
        "unfinished": Unfinished.of(engine, end) if end else None,
    }


def summary(request: SummaryRequest) -> dict[str, Any]:
    scenario = links.from_query(request.query)
    tally = np.concatenate([_tally(runs, text) for runs, text in request.tallies])
    with np.errstate(all="ignore"):
        row = summarise(scenario, tally)
    moments = models.if_known(models.moments, scenario) if request.with_theory else None
    q = "" if scenario.q is None else f", q = {scenario.q:g}"
    where = f"N = {scenario.N:,}, λ = {scenario.lam:g}{q}, T = {scenario.T:,}"
    return {
        outcome: {
            "value": row[outcome],
            "error": row[f"{outcome}_error"],
            "exact": getattr(moments, outcome, None),
            "unfinished": row["no_consensus"],
            "symbol": sweeps.symbol(row, outcome),
            "text": f"{where}<br><b>{_number(row, outcome)}</b><br>{sweeps.remark(row)}",
        }
        for outcome in OUTCOMES
    }


def _number(row: dict[str, float], outcome: str) -> str:
    value, error = row[outcome], row[f"{outcome}_error"]
    if math.isnan(value):
        return "this engine has no speakers"
    return f"{value:.4g}" + ("" if math.isnan(error) else f" ± {error:.2g}")


def _tally(runs: int, text: str) -> Floats:
    tally = decode(text, (max(runs, 1), new_tally(0).shape[1]))
    if not np.all((tally >= 0) & (tally < 1e16)):
        raise ScenarioError("A tally holds numbers that no run can give.")
    return tally.copy()
