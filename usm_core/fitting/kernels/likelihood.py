"""The chance of a series of counts, by the forward algorithm on a birth-death chain.

Time runs from 0 to 1 over the series. In that unit the hidden share x follows

    dx = selection x (1 - x) dt + sqrt(drift x (1 - x)) dB

and each count is beta-binomial around it. The grid is x = sin^2(theta) with theta even, and is as
fine as the parameters need. Only the stretch of it that has any chance is computed.
"""

import math
from typing import NamedTuple

import numpy as np

from ...engines.kernels.birth_death import step_rates
from ...support.arrays import Floats, Ints
from ...support.jit import apart, inline, kernel

#: The counts' chances are remembered for this many pairs of a grid and an overdispersion.
_SLOTS = 12
#: A point with less than this share of the chance is dropped.
_NEGLIGIBLE = 1e-13
#: The least chance of any count, beside that of its likeliest share.
_LEAST = 1e-30
#: Expected jumps of the chain between two trimmings.
_MOST_JUMPS = 40.0
_FEWEST_CELLS, _MOST_CELLS = 64, 2048


class Work(NamedTuple):
    """A series, and the room in which to work on it. It serves one thread."""

    #: The time since the count before.
    gaps: Floats
    counts: Floats
    totals: Floats
    most_cells: int
    #: For each slot: its grid's cells and its overdispersion. The last row holds the next slot.
    keys: Floats
    #: By slot and count: the chance at each point, and the stretch of points that is filled in.
    chances: Floats
    filled: Ints
    #: By slot and count: the logarithm of the factor that `chances` leaves out.
    scales: Floats
    #: Rows over the grid, with a point of padding at either end.
    rows: Floats


_X, _FROM_BELOW, _STAY, _FROM_ABOVE, _NOW, _POWER, _NEXT, _ROWS = range(8)


def work_for(gaps: Floats, counts: Floats, totals: Floats) -> Work:
    n = len(gaps)
    cells = int(np.clip(2 ** math.floor(math.log2(600_000 / n)), 256, _MOST_CELLS))
    return Work(
        gaps=np.array(gaps, float),
        counts=np.array(counts, float),
        totals=np.array(totals, float),
        most_cells=cells,
        keys=np.zeros((_SLOTS + 1, 2)),
        chances=np.empty((_SLOTS, n * (cells + 3)), np.float32),
        filled=np.zeros((_SLOTS, n, 2), np.int64),
        scales=np.zeros((_SLOTS, n)),
        rows=np.zeros((_ROWS, cells + 3)),
    )


def take_counts(work: Work, counts: Floats) -> None:
    work.counts[:], work.keys[:] = counts, 0


@inline
def count_variance(work: Work, rho: float) -> float:
    """Of a typical count's share, over x (1 - x)."""
    information = 0.0
    for total in work.totals:
        information += total / (1 + total * rho)
    return len(work.totals) / information


@apart
def cells_for(work: Work, selection: float, drift: float, rho: float) -> int:
    n, noise = len(work.gaps), count_variance(work, rho)
    # How well theta is known at one time. A cell must be narrower than that.
    known = math.sqrt(min(noise, math.sqrt(noise * drift / n)) + noise / n) / 2
    # A cell adds a false drift of its width times the selection, which must go unnoticed.
    # The steeper a change, the fewer counts there are to notice it by.
    unnoticed = drift + (3 + selection**2 / 13) * noise / n
    width = min(known / 1.2, unnoticed / (abs(selection) + 1e-300))
    # Past these, time would be spent on jumps far smaller than the way between two counts.
    width = max(width, math.sqrt(drift / n) / 12, abs(selection) / (6000 + 40 * n))
    cells = _FEWEST_CELLS
    while cells < work.most_cells and cells * width < math.pi / 2:
        cells *= 2
    return cells


@apart
def _set_chain(work: Work, cells: int, selection: float, drift: float, backward: bool) -> float:
    """One jump of a chain that may also stay. Returns the rate of its jumps."""
    x, from_below, stay, from_above = (
        work.rows[_X],
        work.rows[_FROM_BELOW],
        work.rows[_STAY],
        work.rows[_FROM_ABOVE],
    )
    if x[0] != cells:
        x[0] = cells
        for j in range(cells + 1):
            x[j + 1] = math.sin(math.pi / 2 * j / cells) ** 2
    for j in range(cells + 3):
        from_below[j] = stay[j] = from_above[j] = 0.0
    quickest = 1e-12
    for j in range(2, cells + 1):
        mixed = x[j] * (1 - x[j])
        down, up = step_rates(selection * mixed, drift * mixed, x[j] - x[j - 1], x[j + 1] - x[j])
        stay[j], quickest = down + up, max(quickest, down + up)
        if backward:
            from_below[j], from_above[j] = down, up
        else:
            from_above[j - 1], from_below[j + 1] = down, up
    for j in range(1, cells + 2):
        from_below[j] /= quickest
        from_above[j] /= quickest
        stay[j] = 1 - stay[j] / quickest
    return quickest


@inline
def _jump(work: Work, source: Floats, target: Floats, low: int, high: int, weight: float) -> None:
    left, middle, right = source[low - 1 : high - 1], source[low:high], source[low + 1 : high + 1]
    from_below, stay = work.rows[_FROM_BELOW, low:high], work.rows[_STAY, low:high]
    from_above, into, now = (
        work.rows[_FROM_ABOVE, low:high],
        target[low:high],
        work.rows[_NOW, low:high],
    )
    for j in range(len(into)):
        into[j] = from_below[j] * left[j] + stay[j] * middle[j] + from_above[j] * right[j]
    for j in range(len(into)):
        now[j] += weight * into[j]


@inline
def _advance(work: Work, cells: int, low: int, high: int, jumps: float) -> tuple[int, int]:
    """By a Poisson number of jumps. No term is negative, so small chances keep their digits."""
    now, power, spare = work.rows[_NOW], work.rows[_POWER], work.rows[_NEXT]
    weight, done = math.exp(-jumps), 0
    for j in range(low, high):
        power[j] = now[j]
        now[j] *= weight
    while done < jumps or weight > 1e-8:
        done += 1
        weight *= jumps / done
        low, high = max(1, low - 1), min(cells + 2, high + 1)
        _jump(work, power, spare, low, high, weight)
        power, spare = spare, power
    for j in range(low, high):
        power[j] = spare[j] = 0.0
    return low, high


@inline
def _trim(now: Floats, low: int, high: int) -> tuple[int, int, float]:
    """Scale the chances to a sum of 1. Returns the stretch that has any, and their sum before."""
    total = 0.0
    for j in range(low, high):
        total += now[j]
    while now[low] < _NEGLIGIBLE * total:
        now[low] = 0.0
        low += 1
    while now[high - 1] < _NEGLIGIBLE * total:
        high -= 1
        now[high] = 0.0
    share = 1 / total
    for j in range(low, high):
        now[j] *= share
    return low, high, total


@apart
def _log_chance(count: float, total: float, x: float, rho: float) -> float:
    """Without the binomial coefficient."""
    if x <= 0 or x >= 1:
        return 0.0 if count == (total if x >= 1 else 0) else -math.inf
    if rho * total < 1e-3 or total == 1:
        return count * math.log(x) + (total - count) * math.log1p(-x)
    size = 1 / rho - 1
    a, b = size * x, size * (1 - x)
    return _log_rising(a, count) + _log_rising(b, total - count) - _log_rising(size, total)


@inline
def _log_rising(start: float, count: float) -> float:
    """Of start (start + 1) ... (start + count - 1)."""
    if count > 30:
        return math.lgamma(start + count) - math.lgamma(start)
    product = 1.0
    for k in range(int(count)):
        product *= start + k
    return math.log(product)


@apart
def _slot_for(work: Work, cells: int, rho: float) -> int:
    for slot in range(_SLOTS):
        if work.keys[slot, 0] == cells and work.keys[slot, 1] == rho:
            return slot
    slot = int(work.keys[_SLOTS, 0])
    work.keys[_SLOTS, 0] = (slot + 1) % _SLOTS
    work.keys[slot, 0], work.keys[slot, 1] = cells, rho
    for i in range(len(work.gaps)):
        work.filled[slot, i, 0] = work.filled[slot, i, 1] = 0
    return slot


@inline
def _take_in(work: Work, slot: int, cells: int, i: int, low: int, high: int) -> None:
    """Weigh each point by count i's chance there, beside its chance at its own share."""
    row, filled = work.chances[slot, i * (cells + 3) : (i + 1) * (cells + 3)], work.filled[slot, i]
    if low < filled[0] or high > filled[1]:
        count, total = work.counts[i], work.totals[i]
        # A count so exact that it could fall between two points is blurred to their distance.
        rho = max(work.keys[slot, 1], 2 * (math.pi / 2 / cells) ** 2 - 1 / max(total, 1))
        if filled[1] == 0:
            filled[0] = filled[1] = low
            work.scales[slot, i] = _log_chance(count, total, count / max(total, 1), rho)
        for first, last in ((low, filled[0]), (filled[1], high)):
            for j in range(first, last):
                found = _log_chance(count, total, work.rows[_X, j], rho) - work.scales[slot, i]
                row[j] = min(math.exp(found) + _LEAST, 1 / _LEAST)
        filled[0], filled[1] = min(low, filled[0]), max(high, filled[1])
    chances, now = row[low:high], work.rows[_NOW, low:high]
    for j in range(len(now)):
        now[j] *= chances[j]


@apart
def _sweep(
    work: Work, cells: int, selection: float, drift: float, rho: float, backward: bool, kept: Floats
) -> float:
    """The log-likelihood. Any rows of `kept` get the chances at each count, which a backward sweep
    has yet to take in."""
    n, now, slot = len(work.gaps), work.rows[_NOW], _slot_for(work, cells, rho)
    rate = _set_chain(work, cells, selection, drift, backward)
    # At first every theta is as likely as another.
    low, high, result = 1, cells + 2, 0.0
    for j in range(low, high):
        now[j] = 1 / cells
    if not backward:
        now[low] = now[high - 1] = 0.5 / cells
    for step in range(n):
        i = n - 1 - step if backward else step
        jumps = rate * work.gaps[i + backward] if step else 0.0
        pieces = math.ceil(jumps / _MOST_JUMPS)
        for piece in range(pieces):
            low, high = _advance(work, cells, low, high, jumps / pieces)
            if piece < pieces - 1:
                low, high, _ = _trim(now, low, high)
        if backward and len(kept):
            for j in range(low, high):
                kept[i, j - 1] = now[j]
        _take_in(work, slot, cells, i, low, high)
        low, high, total = _trim(now, low, high)
        result += math.log(total) + work.scales[slot, i]
        if not backward and len(kept):
            for j in range(low, high):
                kept[i, j - 1] = now[j]
    for j in range(low, high):
        now[j] = 0.0
    return result


@inline
def log_likelihood(work: Work, selection: float, drift: float, rho: float) -> float:
    """Without the binomial coefficients, which no parameter changes."""
    cells = cells_for(work, selection, drift, rho)
    return _sweep(work, cells, selection, drift, rho, False, work.rows[:0])


@kernel
def smooth(
    work: Work, cells: int, selection: float, drift: float, rho: float
) -> tuple[float, Floats]:
    """The log-likelihood on this grid, and at each count the points' smoothed chances, unscaled."""
    kept = np.zeros((len(work.gaps), cells + 1))
    result = _sweep(work, cells, selection, drift, rho, False, kept)
    before = kept.copy()
    kept[:] = 0.0
    _sweep(work, cells, selection, drift, rho, True, kept)
    return result, before * kept
