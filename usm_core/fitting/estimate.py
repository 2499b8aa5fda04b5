"""The likeliest parameters of a series, and how the likelihood falls away from them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..support.arrays import Floats
from .kernels import search
from .kernels.likelihood import Work, count_variance, work_for
from .kernels.search import DISPERSION, DRIFT, MOST_DRIFT, MOST_SELECTION, SELECTION
from .series import Series

#: A profile is followed until twice the log-likelihood has fallen by this much.
_DEPTH = 16
_FREE = math.nan

#: A log-likelihood, and its selection, drift and overdispersion. Time runs from 0 to 1.
Peak = tuple[float, float, float, float]


@dataclass(frozen=True)
class Estimate:
    #: The likeliest of all, and the likeliest without selection.
    best: Peak
    neutral: Peak
    #: The likeliest for each of some selections, and for each of some drifts, in their order.
    by_selection: list[Peak]
    by_drift: list[Peak]

    @property
    def ratio(self) -> float:
        """Twice the logarithm of the likelihood ratio."""
        return 2 * (self.best[0] - self.neutral[0])

    def interval(self, axis: int, critical: float) -> tuple[float, float]:
        """Of the selection or the drift. An end that the profile does not reach is open."""
        profile = np.array(self.by_drift if axis == DRIFT else self.by_selection)
        values = profile[:, 1 + axis]
        # Its root is nearly straight on either side, the more so against the root of the drift.
        roots = np.sqrt(2 * np.maximum(self.best[0] - profile[:, 0], 0))
        places, level = np.sqrt(values) if axis == DRIFT else values, math.sqrt(critical)
        inside = np.flatnonzero(roots <= level)

        def crossing(last: int, outward: int) -> float:
            if not 0 <= last + outward < len(roots):
                return outward * math.inf
            pair = [last, last + outward]
            return float(np.interp(level, roots[pair], places[pair]))

        low, high = crossing(inside[0], -1), crossing(inside[-1], 1)
        return (max(low, 0) ** 2, high**2) if axis == DRIFT else (low, high)


def rung_for(series: Series, is_binomial: bool) -> float:
    """About one and a half standard errors of the overdispersion. Single tokens show none."""
    if is_binomial or series.totals.max() < 2:
        return 0.0
    return min(0.6, 1.5 * math.sqrt(2 / len(series.times)))


def point_of(work: Work, peak: Peak) -> Floats:
    _, selection, drift, rho = peak
    levels = drift / search.least_drift(work, rho), rho / count_variance(work, 0.0)
    return np.array([selection, *np.log1p(levels)])


def estimate(series: Series, is_binomial: bool = False) -> Estimate:
    work, rung = work_for(series.gaps, series.counts, series.totals), rung_for(series, is_binomial)

    def peak(start: Floats, frees_selection: bool, drift: float = _FREE) -> Peak:
        point = start.copy()
        height = search.best(work, point, frees_selection, drift, rung)
        rho = search.rho_at(work, point[DISPERSION])
        if math.isnan(drift):
            drift = min(MOST_DRIFT, search.least_drift(work, rho) * math.expm1(point[DRIFT]))
        return height, float(point[SELECTION]), float(drift), float(rho)

    def at_selection(selection: float, near: Peak) -> Peak:
        return peak(point_of(work, (0, selection, *near[2:])), False)

    def at_drift(drift: float, near: Peak) -> Peak:
        return peak(point_of(work, near), True, drift)

    # Scatter may be drift or overdispersion, and each can make a peak of its own.
    slope, scatter, wander = _first_guesses(series)
    neutral = max(peak(point_of(work, (0, 0, *start)), False) for start in (scatter, wander))
    starts = [(0, slope, 0.0, scatter[1]), (0, slope, *neutral[2:]), neutral]
    best = max(neutral, *(peak(point_of(work, start), True) for start in starts))

    error = search.selection_error(work, *best[2:])
    by_selection = [
        found
        for bound in (-MOST_SELECTION, MOST_SELECTION)
        for found in _follow(best, SELECTION, error, bound, at_selection)
    ]
    unit = search.least_drift(work, best[3]) + best[2]
    by_drift = [
        found
        for bound in (0.0, MOST_DRIFT)
        for found in _follow(best, DRIFT, unit / 3, bound, at_drift)
    ]
    best = max(best, *by_selection, *by_drift)
    return Estimate(
        best,
        neutral,
        sorted({best, neutral, *by_selection}, key=lambda found: found[1]),
        sorted({best, *by_drift}, key=lambda found: found[2]),
    )


def _follow(
    best: Peak, axis: int, step: float, bound: float, peak_at: Callable[[float, Peak], Peak]
) -> list[Peak]:
    """The profile from `best` toward a bound, in steps that each lower its root by about one."""
    found, root = [best], 0.0
    while (here := found[-1][1 + axis]) != bound and root**2 < _DEPTH:
        is_last = abs(bound - here) <= step or len(found) > 25
        found.append(
            peak_at(bound if is_last else here + math.copysign(step, bound - here), found[-1])
        )
        before, root = root, math.sqrt(2 * max(best[0] - found[-1][0], 0))
        step *= np.clip(0.8 / max(root - before, 1e-9), 0.5, 2.5)
    return found[1:]


def _first_guesses(series: Series) -> tuple[float, tuple[float, float], tuple[float, float]]:
    """A selection, and two pairs of a drift and an overdispersion that could explain the rest."""
    times = np.cumsum(series.gaps)
    shares = (series.counts + 0.5) / (series.totals + 1)
    weights = np.sqrt(np.minimum(series.totals, 100) * shares * (1 - shares))
    slope = np.polyfit(times, np.log(shares / (1 - shares)), 1, w=weights)[0]
    # Twice theta has a variance of 1 / total, and gains `drift` over the series.
    angles = 2 * np.arcsin(np.sqrt(shares))
    excess = np.mean(np.diff(angles) ** 2) / 2 - np.mean(1 / (series.totals + 1))
    excess, moved = max(float(excess), 0.0), float(np.var(angles))
    scatter = (moved, min(excess, search.MOST_RHO))
    wander = (min(moved + 2 * excess * len(times), MOST_DRIFT), 0.0)
    return float(np.clip(slope, -MOST_SELECTION, MOST_SELECTION)), scatter, wander
