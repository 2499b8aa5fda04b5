"""One small, repeatable share of the histogram."""

from typing import NotRequired

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from usm_core import ScenarioError
from usm_core.experiments.ensembles import next_slice
from usm_core.plots.histogram import count

from ...server import links, models
from ...server.messages import Message, Unfinished, encode

SECONDS = 0.1
#: How many runs of each engine the simplex shows.
MOST_ENDS = 300


class HistogramRequest(Message):
    query: str
    engine: str
    #: The number of the first run in this block.
    first: int = Field(ge=0)
    unfinished: Unfinished | None = None


class HistogramReply(TypedDict):
    runs: int
    clips: int
    #: A run to be continued, in place of all that follows.
    unfinished: NotRequired[Unfinished]
    #: In base64, for each of `series.units`: bin counts as uint32, and two sums as float64.
    counts: NotRequired[str]
    sums: NotRequired[str]
    #: With three variants, where the first runs ended.
    ends: NotRequired[list[list[float]]]


def answer(request: HistogramRequest) -> HistogramReply:
    scenario = links.from_query(request.query)
    engine = models.engines_of(scenario).get(request.engine)
    if not engine:
        raise ScenarioError("This scenario has no such engine.")
    done = next_slice(
        engine, request.first, SECONDS, models.resume(engine, request.first, request.unfinished)
    )
    end = done.end
    if end.t < scenario.T:
        return {"runs": 0, "clips": done.clips, "unfinished": Unfinished.of(engine, end)}
    population = engine.observe(end, "population")[:, 0]
    speakers = engine.observe(end, "agents")[..., 0].ravel() if engine.has_agents else np.empty(0)
    variants = population.T if scenario.V > 2 else population.T[:1]
    samples = [variants[0], speakers, *variants[1:], *engine.observe(end, "classes")[..., 0].T]
    return {
        "runs": len(population),
        "clips": done.clips,
        "counts": encode([count(sample) for sample in samples], "u4"),
        "sums": encode([[sample.sum(), sample @ sample] for sample in samples], "f8"),
        "ends": population[: max(0, MOST_ENDS - request.first)].tolist() if scenario.V == 3 else [],
    }
