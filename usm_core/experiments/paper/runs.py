"""Ensembles of runs as tasks, and the cases that several figures share."""

from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np

from ... import engines
from ...engines import Engine, Record
from ...plots import histogram
from ...plots.style import Spec
from ...scenario import Scenario, network_of
from ...support.arrays import Floats
from ...theory import predict
from ..ensembles import blocks
from .figure import Estimate, Task

TASK_SECONDS = 0.3

REGULAR = {f"N = {N}": Scenario(N=N) for N in (10, 100)}
STARS = {
    f"N = {N}, h = {h}": Scenario(network="star", N=N, h=h) for N in (10, 100) for h in (0.9, 0.1)
}
STAR_CLASSES = ("leaves", "hub")


def runs(
    key: Hashable, scenario: Scenario, record: Record = "population", times: Sequence[int] = ()
) -> list[Task]:
    """Tasks that stack to x1 by (replica, time, unit), at `times` or else at T."""
    stops = times or [scenario.T]
    engine = engines.create(scenario.replace(T=stops[-1]), network_of(scenario))
    shape = (len(stops), len(engine.units(record)))
    return [
        Task(key, (len(replicas), *shape), partial(_run, engine, replicas, record, stops))
        for replicas in blocks(TASK_SECONDS, engine)
    ]


def _run(engine: Engine, replicas: range, record: Record, times: Sequence[int]) -> Floats:
    frames = engine.advance(engine.start(replicas), times)
    return engine.observe(frames, record)[..., 0]


def variance(x1: Floats) -> Estimate:
    """Of x1 and x2 pooled, whose mean is a half by construction."""
    return Estimate.of((x1 - 0.5) ** 2)


def pooled_density(x1: Floats) -> Floats:
    """The paper's histograms count both x1 and x2 of each run."""
    return histogram.count(np.concatenate([x1, 1 - x1])) * histogram.BINS / (2 * len(x1))


def with_beta_density(scenario: Scenario, traces: list[Spec]) -> Spec:
    curves, height = histogram.theory(predict(scenario))
    tallest = max(height, *(max(trace["y"]) for trace in traces))
    return histogram.of_traces(
        traces + curves, tallest, f"share of a variant at T = {scenario.T:,}"
    )
