"""One of the many populations that have a fit's selection and drift."""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..experiments.simulation import simulate
from ..scenario import Scenario
from ..support.arrays import Floats
from ..support.errors import ScenarioError
from .findings import Finding
from .series import Series

#: A slow learner among several neighbours stays close to them, as the diffusion assumes.
_LAM, _K, _L = 0.04, 6, 2
_FEWEST, _MOST = 10, 1000
_UPDATES = 10_000
#: In the search for a seed. A population too large for it has little drift.
_MOST_SEEDS, _MOST_INTERACTIONS = 8, 30_000_000


class Population(NamedTuple):
    scenario: Scenario
    #: Updates in one unit of the series' time.
    pace: float


def population_for(series: Series, found: Finding, start: float, seed: int) -> Population:
    """With L = 2: S = pace lam k s, and Ne = L N / (pace lam^2 k). It runs for the series' span."""
    assert found.selection is not None
    pace, size = _UPDATES / series.span, found.effective_size or math.inf
    if size == found.effective_size_low:
        # The likeliest size is infinite. This is nearly as likely, and leaves some drift to see.
        size *= 100
    N = int(np.clip(2 * round(min(size * pace * _LAM**2 * _K / _L, _MOST) / 2), _FEWEST, _MOST))
    strength = abs(found.selection) / (pace * _K)
    # Past s = 1, a listener could not hear more of the variant.
    lam = _rounded(max(math.sqrt(_L * N / (pace * _K * size)), strength, 1e-5))
    scenario = Scenario(
        N=N,
        k=_K,
        L=_L,
        lam=lam,
        q=0,
        selection=_rounded(strength / lam),
        favoured=1 if found.selection >= 0 else 2,
        x0=float(np.clip(_rounded(start), 1e-6, 1 - 1e-4)),
        T=_UPDATES,
        seed=seed,
    )
    # A name with a comma, or a very long one, cannot name a variant.
    with suppress(ScenarioError):
        scenario = scenario.replace(variants=series.words)
    return Population(scenario, pace)


def with_likeliest_seed(scenario: Scenario, course: Floats) -> Scenario:
    """Of a few runs, the nearest to the smoothed share. In any one the variant may die out."""
    seeds = min(_MOST_SEEDS, _MOST_INTERACTIONS // (scenario.N * _K // 2 * _UPDATES))
    times = np.linspace(course[0, 0], course[-1, 0], 21)
    shares = np.interp(times, course[:, 0], course[:, 1])

    def distance(run: Scenario) -> float:
        return float(np.abs(simulate(run, every=_UPDATES // 20).x[0, :, 0, 0] - shares).sum())

    runs = [scenario.replace(seed=(scenario.seed or 0) ^ n) for n in range(seeds)]
    return min(runs, key=distance) if seeds > 1 else scenario


def _rounded(value: float) -> float:
    return float(f"{value:.3g}")
