"""The work of fitting many series, in pieces that can be done in any number of steps."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import bootstrap
from .bootstrap import BLOCK, LEVEL
from .estimate import Estimate, estimate
from .options import DRAWS
from .series import Series

#: As far as the draws are raised for the sake of the correction.
_MOST_RAISED = 3999


class Job(NamedTuple):
    series: int
    #: The numbers of the bootstrap's draws, or None for the estimate.
    draws: range | None


@dataclass
class Fitting:
    series: list[Series]
    seed: int
    draws: int
    is_binomial: bool
    #: For each series, as far as they are known.
    estimates: list[Estimate | None]
    ratios: list[list[float]]

    @staticmethod
    def of(
        series: list[Series], seed: int, draws: int = DRAWS, is_binomial: bool = False
    ) -> "Fitting":
        return Fitting(series, seed, draws, is_binomial, [None] * len(series), [[] for _ in series])

    def jobs(self) -> list[Job]:
        """Those that can be done now. Their results must be taken in this order."""
        waiting = [n for n, s in enumerate(self.series) if not (s.obstacle or self.estimates[n])]
        if waiting:
            return [Job(n, None) for n in waiting]
        return [
            Job(n, range(first, min(wanted, first - first % BLOCK + BLOCK)))
            for n, wanted in self._wanted().items()
            for done in [len(self.ratios[n])]
            for first in [done, *range(done - done % BLOCK + BLOCK, wanted, BLOCK)]
            if first < wanted
        ]

    def run(self, job: Job) -> Estimate | list[float]:
        series, found = self.series[job.series], self.estimates[job.series]
        if job.draws is None or not found:
            return estimate(series, self.is_binomial)
        return bootstrap.ratios(series, found, self.seed, job.draws, self.is_binomial)

    def take(self, job: Job, result: Estimate | list[float]) -> None:
        if isinstance(result, Estimate):
            self.estimates[job.series] = result
        else:
            self.ratios[job.series] += result

    def progress(self) -> tuple[int, int]:
        """Draws done and wanted. An estimate counts as one block of them."""
        fitted = [n for n, series in enumerate(self.series) if not series.obstacle]
        done = sum(BLOCK * bool(self.estimates[n]) + len(self.ratios[n]) for n in fitted)
        return done, max(done, sum(BLOCK + self._wanted().get(n, self.draws) for n in fitted))

    def p_values(self, first: int | None = None) -> dict[int, float]:
        """By series, for those whose bootstrap has its draws. `first` leaves out later draws."""
        return {
            n: bootstrap.p_value(found.ratio, self.ratios[n][:first])
            for n, found in enumerate(self.estimates)
            if found and len(self.ratios[n]) >= self.draws
        }

    def _wanted(self) -> dict[int, int]:
        """A p is at least 1 / (draws + 1), which may be too high to survive the correction."""
        wanted = {n: self.draws for n, found in enumerate(self.estimates) if found}
        p = self.p_values(self.draws)
        if len(p) == sum(not series.obstacle for series in self.series):
            stuck = [
                n for n, q in corrected(p).items() if q > LEVEL and p[n] * (self.draws + 1) < 1.5
            ]
            raised = min(_MOST_RAISED, math.ceil(len(p) / LEVEL))
            wanted |= dict.fromkeys(stuck, max(self.draws, raised))
        return wanted


def corrected(p: dict[int, float]) -> dict[int, float]:
    """By Benjamini and Hochberg's rule, which bounds the share of false findings."""
    from scipy.stats import false_discovery_control

    adjusted = np.atleast_1d(false_discovery_control(list(p.values()))) if p else np.empty(0)
    return dict(zip(p, adjusted.round(12).tolist(), strict=True))
