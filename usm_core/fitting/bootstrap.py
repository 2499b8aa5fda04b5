"""How large a likelihood ratio drift alone would give, on series like the one at hand."""

import math
from zlib import crc32

import numpy as np

from ..support.arrays import Floats
from .estimate import Estimate, point_of, rung_for
from .kernels import search
from .kernels.likelihood import take_counts, work_for
from .series import Series
from .smoothing import chances_at

#: Series are drawn in blocks, each from a seed of its own, so that any split of the work gives
#: the same numbers.
BLOCK = 20
LEVEL = 0.05
#: The 95 % point of chi-squared.
LEAST_CRITICAL = 3.841
#: A population for the draws has at least this many members, however strong the drift.
_FEWEST_MEMBERS, _MOST_MEMBERS = 300, 2e9


def ratios(
    series: Series, found: Estimate, seed: int, numbers: range, is_binomial: bool = False
) -> list[float]:
    """The likelihood ratios of the drawn series with these numbers.

    They need grids as fine as the real series has. Coarser ones lower them, and so lower p.
    """
    work, rung = work_for(series.gaps, series.counts, series.totals), rung_for(series, is_binomial)
    start, results = point_of(work, found.neutral), []
    x, [chances] = chances_at(series, series.times[:1], [found.neutral], np.ones(1))
    # A series that starts on a single variant stays there, and is never tested.
    chances = chances[1:-1] / chances[1:-1].sum()
    for block in range(numbers.start // BLOCK, math.ceil(numbers.stop / BLOCK)):
        rng = np.random.RandomState([*divmod(seed, 2**32), crc32(series.name.encode()), block])
        drawn: list[Floats] = []
        for _ in range(10):
            if len(drawn) < BLOCK:
                starts = rng.choice(x[1:-1], 3 * BLOCK, p=chances)
                drawn.extend(_draw(series, starts, *found.neutral[2:], rng))
        for number in range(
            max(numbers.start, block * BLOCK), min(numbers.stop, (block + 1) * BLOCK)
        ):
            if number % BLOCK >= len(drawn):
                results.append(0.0)
                continue
            take_counts(work, drawn[number % BLOCK])
            point = start.copy()
            neutral = search.best(work, point, False, math.nan, rung)
            ratio = 2 * (search.best(work, point, True, math.nan, rung) - neutral)
            results.append(round(max(0.0, ratio), 3))
    return results


def _draw(
    series: Series, x: Floats, drift: float, rho: float, rng: np.random.RandomState
) -> Floats:
    """Counts under drift from each start x. Only those in which both variants occur are kept."""
    shares = np.empty((len(x), len(series.times)))
    for i, variance in enumerate(drift * series.gaps):
        if variance * _MOST_MEMBERS > 1:
            generations = math.ceil(variance * _FEWEST_MEMBERS)
            members = round(generations / variance)
            for _ in range(generations):
                x = rng.binomial(members, x) / members
        shares[:, i] = x
    if rho > 1e-12:
        size, is_mixed = 1 / rho - 1, (shares > 0) & (shares < 1)
        shares[is_mixed] = rng.beta(size * shares[is_mixed], size * (1 - shares[is_mixed]))
    counts = rng.binomial(series.totals.astype(int), shares).astype(float)
    is_uniform = ~counts.any(axis=1) | (counts == series.totals).all(axis=1)
    return np.asarray(counts[~is_uniform])


def p_value(ratio: float, drawn: list[float]) -> float:
    return (1 + sum(other >= round(ratio, 3) for other in drawn)) / (1 + len(drawn))


def critical_value(drawn: list[float]) -> float:
    """The ratio above which p is at most 5 %. Intervals reach at least as far as chi-squared's."""
    allowed = math.floor(LEVEL * (len(drawn) + 1) + 1e-9)
    return max(LEAST_CRITICAL, sorted(drawn)[-allowed]) if allowed else LEAST_CRITICAL
