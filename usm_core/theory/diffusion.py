"""The drift and the noise of the population's mean, for two variants and any perception."""

from dataclasses import dataclass

import numpy as np

from ..networks import Network
from ..scenario import Scenario, matrix_of
from ..support.arrays import Floats
from .chain import Chain

#: A longer utterance's counts are summed with a stride, which its smooth distribution allows.
_MOST_COUNTS = 97
#: The grid reaches down to a share of e to the minus this.
_REACH = 21.0
#: For each unit of log odds: the points in the tails, and what the middle has at least and at most.
_TAILS, _LEAST, _MOST = 6, 110, 2500


@dataclass(frozen=True)
class Diffusion:
    """For each update, at the shares `x`."""

    x: Floats
    drift: Floats
    variance: Floats

    @staticmethod
    def of(scenario: Scenario, network: Network) -> "Diffusion":
        x = _points(_sparsest(_shares(_LOG_ODDS)))
        shift, variance = _heard(scenario, x)
        rate = scenario.lam * 2 * network.tie_count / network.size
        return Diffusion(x, rate * shift, rate * scenario.lam * variance / network.size)

    def at(self, x: Floats) -> tuple[Floats, Floats]:
        return np.interp(x, self.x, self.drift), np.interp(x, self.x, self.variance)

    def chain(self, through: float) -> tuple[Chain, bool]:
        """With a point at the share `through`, and whether it is fine enough to add no noise."""
        x = _shares(_LOG_ODDS)
        drift, variance = self.at(x)
        needed = x * (1 - x) * np.abs(drift) / np.maximum(variance, 1e-300)
        finest = 2 * _TAILS + _MOST * x * (1 - x)
        points = _points(np.maximum(_sparsest(x), np.minimum(1.5 * needed, finest)))
        if 0 < through < 1:
            nearest = 1 + np.abs(points[1:-1] - through).argmin()
            points[nearest] = through
        is_fine = bool(np.all((needed <= finest)[np.abs(_LOG_ODDS) < 4]))
        return Chain.of(points, *self.at(points)), is_fine


_LOG_ODDS = np.linspace(-_REACH, _REACH, 841)


def _shares(log_odds: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-log_odds)))


def _sparsest(x: Floats) -> Floats:
    return np.asarray(_TAILS + _LEAST * np.sqrt(x * (1 - x)))


def _points(density: Floats) -> Floats:
    """0, 1, and shares that lie as densely as asked in log odds."""
    passed = np.append(0, np.cumsum((density[1:] + density[:-1]) / 2 * np.diff(_LOG_ODDS)))
    places = np.linspace(0, passed[-1], 2 * round(passed[-1] / 2) + 1)
    return np.concatenate([[0], _shares(np.interp(places, passed, _LOG_ODDS)), [1]])


def utterances(L: int, order: str, kept: float, gained: float, x: Floats) -> tuple[Floats, Floats]:
    """For each belief x, a row of the utterances' chances, and one of their shares of the variant.

    A token of it stays one with the chance `kept`, and another becomes one with `gained`.
    """
    from scipy.special import gammaln, xlog1py, xlogy

    def with_errors(share: Floats) -> Floats:
        return np.asarray(kept * share + gained * (1 - share))

    chance = (with_errors(x) if order == "bs" else x)[:, None]
    reach = 7 * np.sqrt(L * chance * (1 - chance)) + 7
    low, high = (
        np.maximum(0, np.floor(L * chance - reach)),
        np.minimum(L, np.ceil(L * chance + reach)),
    )
    stride = np.ceil((high - low + 1) / _MOST_COUNTS)
    asked = low + stride * np.arange(min(L + 1, _MOST_COUNTS))
    counts = np.minimum(asked, L)
    logs = xlogy(counts, chance) + xlog1py(L - counts, -chance)
    logs = np.where(asked <= L, logs - gammaln(counts + 1) - gammaln(L - counts + 1), -np.inf)
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)
    return weights, counts / L if order == "bs" else with_errors(counts / L)


def pull_to_the_majority(scenario: Scenario) -> float:
    """How fast regularisation widens a small lead over a half, for each word that is heard."""
    if scenario.regularisation <= 0:
        return 0.0
    x = np.array([0.51])
    neutral = scenario.replace(selection=None, favoured=None)
    with_it, without = (_heard(s, x)[0] for s in (neutral, neutral.replace(regularisation=None)))
    return float((with_it - without)[0] / 0.01)


def _heard(scenario: Scenario, x: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of what is perceived of an utterance, less the belief x."""
    from ..engines.kernels.speech import regularised

    M = matrix_of(scenario)
    weights, said = utterances(scenario.L, scenario.order, M[0, 0], M[0, 1], x)
    heard = np.asarray(regularised(said, scenario.regularisation))
    if scenario.favoured == 1:
        heard = np.minimum(1, (1 + scenario.selection) * heard)
    elif scenario.selection:
        heard = 1 - np.minimum(1, (1 + scenario.selection) * (1 - heard))
    # Each part apart, so that a weak selection is not lost in rounding.
    shift = (weights * (heard - said)).sum(axis=1) + M[0, 1] * (1 - x) - M[1, 0] * x
    mean = (weights * heard).sum(axis=1, keepdims=True)
    return shift, (weights * (heard - mean) ** 2).sum(axis=1)
