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
        wanted = self._wanted()
        done = sum(BLOCK * bool(self.estimates[n]) + len(self.ratios[n]) for n in fitted)
        return done, max(done, sum(BLOCK + wanted.get(n, self.draws) for n in fitted))

    def p_values(self, first: int | None = None) -> dict[int, float]:
        """By series, for those whose bootstrap has its draws. `first` leaves out later draws."""
        return {
            n: bootstrap.p_value(found.ratio, self.ratios[n][:first])
            for n, found in enumerate(self.estimates)
            if found and len(self.ratios[n]) >= self.draws
        }

    def borderline(self, first: int | None = None) -> set[int]:
        """The series whose corrected p another seed could put on the other side of 5 %."""
        p = self.p_values(first)
        errors = {n: 1.5 * math.sqrt(p[n] / (1 + len(self.ratios[n][:first]))) for n in p}
        low = corrected({n: max(0.0, p[n] - errors[n]) for n in p})
        high = corrected({n: min(1.0, p[n] + errors[n]) for n in p})
        return {n for n in p if low[n] <= LEVEL < high[n]}

    def _wanted(self) -> dict[int, int]:
        """A p is at least 1 / (draws + 1), which may be too coarse for the correction."""
        wanted = {n: self.draws for n, found in enumerate(self.estimates) if found}
        tested = len(self.p_values(self.draws))
        if tested > 1 and tested == sum(not series.obstacle for series in self.series):
            raised = max(self.draws, min(_MOST_RAISED, math.ceil(tested / LEVEL)))
            wanted |= dict.fromkeys(self.borderline(self.draws), raised)
        return wanted


def corrected(p: dict[int, float]) -> dict[int, float]:
    """By Benjamini and Hochberg's rule, which bounds the share of false findings."""
    from scipy.stats import false_discovery_control

    adjusted = np.atleast_1d(false_discovery_control(list(p.values()))) if p else np.empty(0)
    return dict(zip(p, adjusted.round(12).tolist(), strict=True))
