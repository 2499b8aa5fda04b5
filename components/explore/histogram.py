"""One small, repeatable share of the histogram."""

from functools import lru_cache
from typing import Any

import numpy as np
from pydantic import Field

from usm_core import ScenarioError
from usm_core.experiments.ensembles import Slice, next_slice
from usm_core.plots.histogram import count

from .. import links, models
from ..wire import Message, Time, decode_state, encode

SECONDS = 0.1
#: How many runs of each engine the simplex shows.
MOST_ENDS = 300


class Unfinished(Message):
    t: Time
    state: str


class Request(Message):
    query: str
    engine: str
    #: How many runs the page has so far.
    first: int = Field(ge=0)
    unfinished: Unfinished | None = None


def answer(request: Request) -> dict[str, Any]:
    """Bin counts and sums for each of `views.units`, or a run to be continued."""
    # A class that opens one link asks for the same slices. Those with a state are too big to keep.
    return _compute(request) if request.unfinished or len(request.query) > 500 else _cached(request)


def _compute(request: Request) -> dict[str, Any]:
    scenario = links.from_query(request.query)
    engine = models.engines_of(scenario).get(request.engine)
    unfinished = request.unfinished
    if (
        not engine
        or request.first >= scenario.replicas
        or (unfinished and unfinished.t >= scenario.T)
    ):
        raise ScenarioError("This scenario's histogram has no such run.")
    resumed = Slice(unfinished.t, decode_state(unfinished.state, engine)) if unfinished else None
    done = next_slice(engine, request.first, SECONDS, resumed)
    if done.t < scenario.T:
        state = {"t": done.t, "state": encode(done.x, "f8")}
        return {"runs": 0, "clips": done.clips, "unfinished": state}
    population = engine.observe(done.x, "population")[:, 0]
    variants = population if scenario.V > 2 else population[:, :1]
    shares = np.concatenate([variants, engine.observe(done.x, "classes")[..., 0]], axis=1)
    return {
        "runs": len(shares),
        "clips": done.clips,
        "counts": encode(count(shares), "u4"),
        "sums": encode([shares.sum(axis=0), (shares**2).sum(axis=0)], "f8"),
        "ends": population[: max(0, MOST_ENDS - request.first)] if scenario.V == 3 else [],
    }


_cached = lru_cache(1024)(_compute)
