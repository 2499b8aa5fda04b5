"""The frequency increment test of Feder, Kryazhimskiy and Plotkin (2014), for comparison."""

import math
from typing import NamedTuple

import numpy as np

from ..support.arrays import Floats
from .series import Series

_PERIODS = (5, 10, 20)


class IncrementTest(NamedTuple):
    binning: str
    bins: int
    #: None with fewer than three bins, or with increments that are all alike.
    t: float | None
    p: float | None


def increment_test(times: Floats, shares: Floats) -> tuple[float, float] | tuple[None, None]:
    """Student's t and its two-sided p, for whether the scaled increments have a mean of 0."""
    from scipy.special import stdtr

    steps = np.diff(shares) / np.sqrt(2 * shares[:-1] * (1 - shares[:-1]) * np.diff(times))
    if len(steps) < 2 or not np.ptp(steps):
        return None, None
    t = float(steps.mean() / steps.std(ddof=1) * math.sqrt(len(steps)))
    return t, float(2 * stdtr(len(steps) - 1, -abs(t)))


def at_several_binnings(series: Series) -> list[IncrementTest]:
    """Each binning that gives other bins than those before it."""
    tokens = series.totals.sum()
    # As Newberry and colleagues (2017) bin: equal tokens, in as many bins as their logarithm.
    passed = (np.cumsum(series.totals) - series.totals)[np.searchsorted(series.times, series.times)]
    binnings = {"each time": series.pooled(series.times)}
    binnings |= {f"{n} equal periods": series.in_periods(n) for n in _PERIODS}
    binnings["equal tokens"] = series.pooled(passed / tokens * math.ceil(math.log(tokens)) // 1)
    found, seen = [], set()
    for name, (times, counts, totals) in binnings.items():
        if (key := totals.tobytes()) not in seen:
            seen.add(key)
            # The test cannot take a share of 0 or 1, so the absent variant is given one token.
            shares = (counts + (counts == 0)) / (totals + (counts == 0) + (counts == totals))
            found.append(IncrementTest(name, len(times), *increment_test(times, shares)))
    return found
