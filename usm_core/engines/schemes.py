"""Six numerical schemes for dx = -gamma (x - mu) dt + sigma sqrt(x (1 - x)) dB."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..support.arrays import Floats
from ..support.errors import ScenarioError, quote


@dataclass(frozen=True)
class _Equation:
    gamma: float
    sigma: float
    mu: float
    dt: float

    def pull(self, x: Floats) -> Floats:
        return self.gamma * self.dt * (self.mu - x)

    def noise(self, x: Floats, dB: Floats) -> Floats:
        return np.asarray(self.sigma * np.sqrt(x * (1 - x)) * dB)

    def control(self, x: Floats, dB: Floats, eps: float) -> Floats:
        """The paper's d1(x) |dB|. On the boundary itself there is no noise to control."""
        nearer = np.clip(np.minimum(x, 1 - x), eps, 0.5)
        damping = self.sigma * np.abs(dB) * np.sqrt(1 - nearer)
        return np.asarray(np.divide(damping, np.sqrt(nearer), np.zeros_like(x), where=nearer > 0))


def _euler_maruyama(e: _Equation, x: Floats, dB: Floats) -> Floats:
    return x + e.pull(x) + e.noise(x, dB)


def _internal_limiter(e: _Equation, x: Floats, dB: Floats) -> Floats:
    return x + e.pull(x) + e.noise(np.clip(x, 0, 1), dB)


def _external_limiter(e: _Equation, x: Floats, dB: Floats) -> Floats:
    return np.clip(_euler_maruyama(e, x, dB), 0, 1)


def _moro_schurz(e: _Equation, x: Floats, dB: Floats) -> Floats:
    y = np.sin(np.arcsin(np.sqrt(x)) + e.sigma * dB / 2) ** 2
    return _without_rounding(y + e.pull(y) - e.sigma**2 / 2 * (0.5 - y) * e.dt)


def _balanced_implicit(e: _Equation, x: Floats, dB: Floats) -> Floats:
    # The paper leaves the controls open. d0 = gamma, and d1 without a cut-off, bound every step.
    damping = 1 + e.gamma * e.dt + e.control(x, dB, eps=0)
    return _without_rounding(x + (e.pull(x) + e.noise(x, dB)) / damping)


def _split_step(e: _Equation, x: Floats, dB: Floats) -> Floats:
    eps = e.gamma * e.dt * min(e.mu, 1 - e.mu)
    y = x + e.noise(x, dB) / (1 + e.control(x, dB, eps))
    return _without_rounding(y + e.pull(y))


def _without_rounding(x: Floats) -> Floats:
    """Clip what only rounding put out of range, so that a real escape still shows."""
    inside = np.clip(x, 0, 1)
    return np.where(np.abs(x - inside) < 1e-14, inside, x)


SCHEMES: dict[str, Callable[[_Equation, Floats, Floats], Floats]] = {
    "EM": _euler_maruyama,
    "IL": _internal_limiter,
    "EL": _external_limiter,
    "MS": _moro_schurz,
    "BIM": _balanced_implicit,
    "BISS": _split_step,
}


def wright_fisher(
    scheme: str, dB: ArrayLike, *, dt: float, x0: float, gamma: float, sigma: float, mu: float = 0.5
) -> Floats:
    """Integrate dx = -gamma (x - mu) dt + sigma sqrt(x (1 - x)) dB along given Brownian paths.

    Parameters
    ----------
    scheme
        EM (Euler-Maruyama) is NaN from the step after it leaves [0, 1]. IL (internal limiter)
        leaves and returns. EL (external limiter), MS (Moro-Schurz), BIM (balanced implicit) and
        BISS (backward implicit split step) stay inside.
    dB
        Brownian increments of variance dt, with time along the last axis. Giving schemes the same
        increments is what lets them be compared path by path.
    dt
        The time step, above 0.
    x0
        Where every path starts, from 0 to 1.
    gamma
        The rate at which x is pulled toward mu, 0 or more.
    sigma
        The strength of the noise, 0 or more.
    mu
        The stationary mean, from 0 to 1.

    Returns
    -------
    numpy.ndarray
        The paths, with one more point in time than `dB`.

    Raises
    ------
    ScenarioError
        If MS or BISS would not be bounded with these parameters.

    Examples
    --------
    >>> import numpy as np
    >>> from usm_core import wright_fisher
    >>> dB = np.random.default_rng(1).normal(0, 0.1, size=(500, 100))
    >>> wright_fisher("BISS", dB, dt=0.01, x0=0.5, gamma=1, sigma=1).shape
    (500, 101)
    """
    name, equation = str(scheme).upper(), _Equation(gamma, sigma, mu, dt)
    _check(name, equation, x0)
    increments = np.moveaxis(np.atleast_1d(np.asarray(dB, dtype=float)), -1, 0)
    paths = np.full((len(increments) + 1, *increments.shape[1:]), float(x0))
    with np.errstate(invalid="ignore"):
        for n, increment in enumerate(increments):
            paths[n + 1] = SCHEMES[name](equation, paths[n], increment)
    return np.moveaxis(paths, 0, -1)


def _check(scheme: str, e: _Equation, x0: float) -> None:
    if scheme not in SCHEMES:
        raise ScenarioError(f"scheme must be one of {', '.join(SCHEMES)}, but is {quote(scheme)}.")
    for name, value in {"gamma": e.gamma, "sigma": e.sigma}.items():
        if not 0 <= value < math.inf:
            raise ScenarioError(f"{name} must be a number, 0 or more, but is {value}.")
    for name, value in {"mu": e.mu, "x0": x0}.items():
        if not 0 <= value <= 1:
            raise ScenarioError(f"{name} must be a number from 0 to 1, but is {value}.")
    if not 0 < e.dt < math.inf:
        raise ScenarioError(f"dt must be a number above 0, but is {e.dt}.")
    if scheme == "MS" and e.sigma**2 > (most := 4 * e.gamma * min(e.mu, 1 - e.mu)) * (1 + 1e-14):
        raise ScenarioError(
            f"MS is bounded only if sigma^2 <= 4 gamma min(mu, 1 - mu) = {most:.4g}, but sigma^2 "
            f"is {e.sigma**2:.4g}. Use EL, BIM or BISS."
        )
    if scheme in ("MS", "BISS") and e.gamma * e.dt > 1:
        raise ScenarioError(
            f"{scheme} needs gamma dt <= 1 to stay bounded, but gamma dt is {e.gamma * e.dt:.4g}. "
            f"Use dt <= {1 / e.gamma:.4g}."
        )
