"""A diffusion on a grid: its course from any start, its stationary state, and its absorption."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..support.arrays import Floats

#: exp(z) as a ratio of polynomials (Padé's 2 over 3), which damps the quickest modes at any step.
_ABOVE, _BELOW = np.poly1d([1 / 20, 2 / 5, 1]), np.poly1d([-1 / 60, 3 / 20, -3 / 5, 1])
_POLES = sorted((pole for pole in _BELOW.roots if pole.imag >= 0), key=lambda pole: pole.imag)
_RESIDUES = [_ABOVE(pole) / _BELOW.deriv()(pole) for pole in _POLES]
#: Each step is at most this share of the time that has passed.
_GROWTH = 1 / 7
#: Closer than this to its final state, nothing more happens.
_SETTLED = 1e-6


@dataclass(frozen=True)
class Chain:
    x: Floats
    drift: Floats
    down: Floats
    up: Floats
    #: Their logarithms. Where the drift outweighs the noise, and a rate is 0 for want of points,
    #: these keep the true odds of a step against it.
    log_down: Floats
    log_up: Floats

    @staticmethod
    def of(x: Floats, drift: Floats, variance: Floats) -> "Chain":
        from ..engines.kernels.birth_death import step_rates

        gaps, down, up = np.diff(x), np.zeros(len(x)), np.zeros(len(x))
        down[1:-1], up[1:-1] = step_rates(drift[1:-1], variance[1:-1], gaps[:-1], gaps[1:])
        up[0], down[-1] = max(drift[0], 0) / gaps[0], max(-drift[-1], 0) / gaps[-1]
        log_down, log_up = _log(down), _log(up)
        log_odds = np.clip(2 * drift * np.gradient(x) / np.maximum(variance, 1e-200), -1e6, 1e6)
        log_odds[[0, -1]] = 0
        log_down = np.where(log_odds > 1.6, log_up - log_odds, log_down)
        return Chain(
            x, drift, down, up, log_down, np.where(log_odds < -1.6, log_down + log_odds, log_up)
        )

    @property
    def absorbs(self) -> bool:
        """Whether both ends keep what reaches them."""
        return bool(self.up[0] == 0 == self.down[-1])

    def final(self, start: Floats) -> Floats:
        """The chance of each point after a very long time."""
        if self.absorbs:
            wins = float(start @ self.chances_of_winning())
            return np.concatenate([[1 - wins], np.zeros(len(self.x) - 2), [wins]])
        logs = np.append(0, np.cumsum(self.log_up[:-1] - self.log_down[1:]))
        if self.up[0] == 0 or self.down[-1] == 0:
            logs = np.where(self.x == (self.down[-1] == 0), 0, -np.inf)
        masses = np.exp(logs - logs.max())
        return np.asarray(masses / masses.sum())

    def chances_of_winning(self) -> Floats:
        """From each point, the chance of reaching 1 before 0."""
        logs = np.append(0, np.cumsum(self.log_down[1:-1] - self.log_up[1:-1]))
        sums = np.append(-np.inf, np.logaddexp.accumulate(logs))
        return np.asarray(np.exp(sums - sums[-1]))

    def times_to_an_end(self) -> Floats:
        """From each point, the mean time until it is absorbed.

        This is Gaussian elimination with no subtraction, which keeps its digits where a pull to
        the middle makes the time astronomical.
        """
        leaves, waits, steps = 1.0, 0.0, []
        for down, up in zip(self.down[1:-1].tolist(), self.up[1:-1].tolist(), strict=True):
            total = max(up + down * leaves, 1e-300)
            leaves, waits = down * leaves / total, min((1 + down * waits) / total, 1e300)
            steps.append((up / total, waits))
        times = [0.0]
        for rises, waits in reversed(steps):
            times.append(min(waits + rises * times[-1], 1e300))
        return np.array([0.0, *reversed(times)])

    def course(
        self, start: Floats, first_step: float, stops: list[float]
    ) -> Iterator[tuple[float, Floats]]:
        """Times with the chance of each point then, from 0 to the last of the rising `stops`."""
        t, masses, final = 0.0, start, self.final(start)
        yield t, masses
        for stop in stops:
            while t < stop:
                step = max(first_step, _GROWTH * t)
                if np.abs(masses - final).sum() < _SETTLED:
                    t, masses = stop, final
                else:
                    # A narrow peak must not move further than its own width.
                    width = np.sqrt(masses @ (self.x - masses @ self.x) ** 2)
                    crossing = float(width / (abs(masses @ self.drift) + 1e-300))
                    step = min(step, max(crossing, step / 12), stop - t)
                    t, masses = stop if step == stop - t else t + step, self._after(masses, step)
                yield t, masses

    def _after(self, masses: Floats, step: float) -> Floats:
        from scipy.linalg.lapack import dgtsv, zgtsv

        from_below, from_above = step * self.up[:-1], step * self.down[1:]
        staying = -step * (self.up + self.down)
        real = dgtsv(from_below, staying - _POLES[0].real, from_above, masses)[3]
        pair = zgtsv(from_below, staying - _POLES[1], from_above, masses)[3]
        after = np.maximum(_RESIDUES[0].real * real + 2 * (_RESIDUES[1] * pair).real, 0)
        return np.asarray(after / after.sum())


def _log(rates: Floats) -> Floats:
    return np.asarray(np.log(np.maximum(rates, 1e-300)))
