"""The hidden share over time, given all the counts."""

import numpy as np

from ..support.arrays import Floats
from .estimate import Estimate, Peak
from .kernels.likelihood import cells_for, smooth, work_for
from .series import Series

#: The curve has a point at each of this many even times, and needs none at the counts' own.
POINTS = 81
_LEVELS = (0.025, 0.5, 0.975)
_MOST_CELLS = 512


def smoothed(series: Series, found: Estimate, critical: float) -> Floats:
    """Rows of a time, the median share, and its 95 % band.

    It averages over the selections that the counts allow, each with its own likeliest drift.
    """
    profile = np.array(found.by_selection)
    # A high critical value means that the likelihood alone is too sure of itself.
    weights = np.exp((profile[:, 0] - found.best[0]) * 3.84 / critical)
    weights *= np.minimum(np.gradient(profile[:, 1]), 3 * np.median(np.gradient(profile[:, 1])))
    kept = weights > weights.max() / 100
    times = np.linspace(series.times[0], series.times[-1], POINTS)
    x, chances = chances_at(series, times, [tuple(peak) for peak in profile[kept]], weights[kept])
    edges = np.concatenate([[0], (x[1:] + x[:-1]) / 2, [1]])
    low, median, high = np.array(
        [np.interp(_LEVELS, np.append(0, np.cumsum(row)), edges) for row in chances]
    ).T
    return np.column_stack([times, median, low, high])


def chances_at(
    series: Series, times: Floats, peaks: list[Peak], weights: Floats
) -> tuple[Floats, Floats]:
    """A grid of shares, and a row of their chances for each time."""
    own = work_for(series.gaps, series.counts, series.totals)
    cells = max(cells_for(own, *peak[1:]) for peak in peaks)
    # A time without tokens is a count of 0 in 0.
    order = np.argsort(np.append(series.times, times), kind="stable")
    every, counts, totals = (
        np.append(values, more)[order]
        for values, more in (
            (series.times, times),
            (series.counts, 0 * times),
            (series.totals, 0 * times),
        )
    )
    work = work_for(np.diff(every, prepend=every[0]) / series.span, counts, totals)
    cells = min(max(cells, 256), _MOST_CELLS, work.most_cells)
    mixed = np.zeros((len(times), cells + 1))
    for (_, *parameters), weight in zip(peaks, weights, strict=True):
        rows = smooth(work, cells, *parameters)[1][order >= len(series.times)]
        mixed += weight * rows / np.maximum(rows.sum(axis=1, keepdims=True), 1e-300)
    mixed += 1e-300
    return np.sin(np.linspace(0, np.pi / 2, cells + 1)) ** 2, mixed / mixed.sum(
        axis=1, keepdims=True
    )
