"""The likeliest parameters of a series.

They are searched as a point of three numbers: the selection, and the logarithms of how much drift
and overdispersion add to the counts' own noise. Those two start at 0, where there is none.
"""

import math

import numpy as np

from ...support.arrays import Floats
from ...support.jit import apart, inline, kernel
from .likelihood import Work, count_variance, log_likelihood

SELECTION, DRIFT, DISPERSION = range(3)
#: Over a whole series. With this much, a change is over in a moment.
MOST_SELECTION, MOST_DRIFT, MOST_RHO = 200.0, 20.0, 0.8
#: About the most by which a peak between two rungs can stand above the higher one.
_MOST_GAIN = 0.3


@inline
def rho_at(work: Work, level: float) -> float:
    return min(MOST_RHO, math.expm1(level) * count_variance(work, 0.0))


@inline
def least_drift(work: Work, rho: float) -> float:
    """About the least that the counts could show."""
    return 4 * count_variance(work, rho) / len(work.gaps)


@inline
def selection_error(work: Work, drift: float, rho: float) -> float:
    """A rough standard error."""
    mixed = 0.0
    for i in range(len(work.gaps)):
        share = work.counts[i] / work.totals[i]
        mixed += share * (1 - share) / len(work.gaps)
    return min(math.sqrt((drift + 3 * least_drift(work, rho)) / max(mixed, 0.02)), 10.0)


@apart
def _climb(work: Work, point: Floats, axis: int, rho: float, height: float, fixed: float) -> float:
    """Move one number of the point uphill from `height`. `fixed` is a drift to keep, or NaN."""
    unit = least_drift(work, rho)
    here = point[axis]
    if axis == SELECTION:
        drift = fixed if fixed == fixed else unit * math.expm1(point[DRIFT])
        step, lowest, highest = selection_error(work, drift, rho), -MOST_SELECTION, MOST_SELECTION
    else:
        step, lowest, highest = 0.7, 0.0, math.log1p(MOST_DRIFT / unit)
    # Walk until the best place has a worse one or a bound on either side.
    left = right = here
    left_height = right_height = height
    has_left, has_right, is_last = here <= lowest, here >= highest, False
    while not is_last:
        if not has_right:
            place = min(here + step, highest)
        elif not has_left:
            place = max(here - step, lowest)
        elif left < here < right:
            place, is_last = _top(left, here, right, left_height, height, right_height), True
        else:
            place, is_last = here + (left + right - 2 * here) / 3, True
        point[axis] = place
        found = _height(work, point, rho, fixed)
        if found > height + (0.0 if is_last else 1e-3):
            if place > here:
                left, left_height, has_left, right, has_right = (
                    here,
                    height,
                    True,
                    place,
                    place >= highest,
                )
            else:
                right, right_height, has_right, left, has_left = (
                    here,
                    height,
                    True,
                    place,
                    place <= lowest,
                )
            here, height, step = place, found, 1.6 * step
        elif place > here:
            right, right_height, has_right = place, found, True
        else:
            left, left_height, has_left = place, found, True
    point[axis] = here
    return height


@apart
def _height(work: Work, point: Floats, rho: float, fixed: float) -> float:
    drift = fixed if fixed == fixed else least_drift(work, rho) * math.expm1(point[DRIFT])
    return log_likelihood(work, point[SELECTION], min(drift, MOST_DRIFT), rho)


@inline
def _top(a: float, b: float, c: float, at_a: float, at_b: float, at_c: float) -> float:
    """Of the parabola through three places, of which the middle one is the highest."""
    rise, fall = max(at_b - at_a, 0) / (b - a), max(at_b - at_c, 0) / (c - b)
    return b if rise + fall <= 0 else (a + b) / 2 + rise / (rise + fall) * (c - a) / 2


@apart
def _best_at(work: Work, point: Floats, rho: float, frees_selection: bool, fixed: float) -> float:
    height = _height(work, point, rho, fixed)
    for _ in range(4):
        if frees_selection:
            height = _climb(work, point, SELECTION, rho, height, fixed)
        before = height
        if fixed != fixed:
            height = _climb(work, point, DRIFT, rho, height, fixed)
        if not frees_selection or height < before + 0.15:
            break
    return height


@kernel
def best(work: Work, point: Floats, frees_selection: bool, fixed: float, rung: float) -> float:
    """Move `point` to the nearest peak, and return its log-likelihood.

    `fixed` is a drift to keep, or NaN. A new overdispersion costs many times what the other two
    do, so it is tried only at multiples of `rung`, and at 0 alone if that is 0.
    """
    top = int(math.log1p(MOST_RHO / count_variance(work, 0.0)) / rung) if rung else 0
    heights, points = np.full(top + 3, -np.inf), np.empty((top + 3, 3))
    # The rungs are counted from 1 here, so that each has a neighbour on either side.
    here = 1 + min(top, round(point[DISPERSION] / rung)) if rung else 1
    trying = here
    points[here] = point
    while trying:
        points[trying] = points[here]
        level = points[trying, DISPERSION] = (trying - 1) * rung
        rho = rho_at(work, level)
        heights[trying] = _best_at(work, points[trying], rho, frees_selection, fixed)
        here = trying if heights[trying] > heights[here] else here
        trying = 0
        for other in (here - 1, here + 1):
            if 1 <= other <= top + 1 and heights[other] == -np.inf:
                trying = other
    point[:] = points[here]
    below, height, above = heights[here - 1], heights[here], heights[here + 1]
    if below == -np.inf or above == -np.inf:
        return float(height)
    shift = _top(-1.0, 0.0, 1.0, below, height, above)
    point += abs(shift) * (points[here + 1 if shift > 0 else here - 1] - point)
    gain = shift * (above - below) / 4
    if gain <= _MOST_GAIN:
        return float(height + gain)
    # A neighbour lies far below, and may not have reached its own peak. So this is no parabola.
    between = _best_at(work, point, rho_at(work, point[DISPERSION]), frees_selection, fixed)
    if between < height:
        point[:] = points[here]
    return float(max(between, height))
