import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from usm_core import ScenarioError, wright_fisher
from usm_core.experiments.paper.scheme_table import weak_errors

from .sampling import assert_mean


def increments(dt, steps, paths):
    return np.random.default_rng(1).normal(0, dt**0.5, (paths, steps))


NOISE = 0.5 * 0.4 * -0.1
SPLIT = 0.2 + NOISE / 1.1
EXACT = np.sin(np.arcsin(0.2**0.5) - 0.025) ** 2


@pytest.mark.parametrize(
    ("scheme", "expected"),
    [
        *((scheme, 0.2 + 0.01 + NOISE) for scheme in ("EM", "IL", "EL")),
        ("MS", EXACT + 0.02 * (0.7 - EXACT) - 0.01 * 0.125 * (0.5 - EXACT)),
        ("BIM", 0.2 + (0.01 + NOISE) / 1.12),
        ("BISS", SPLIT + 0.02 * (0.7 - SPLIT)),
    ],
)
def test_one_step(scheme, expected):
    path = wright_fisher(scheme, [-0.1], dt=0.01, x0=0.2, gamma=2, sigma=0.5, mu=0.7)
    np.testing.assert_allclose(path, [0.2, expected])


def test_the_three_euler_schemes_differ_once_a_path_leaves():
    em, il, el = (
        wright_fisher(scheme, [-2, 1], dt=0.1, x0=0.5, gamma=1, sigma=1)[1:]
        for scheme in ("EM", "IL", "EL")
    )
    np.testing.assert_allclose([em, il, el], [[-0.5, np.nan], [-0.5, -0.4], [0, 0.05]])


@pytest.mark.parametrize("scheme", ["EL", "MS", "BIM", "BISS"])
@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 1), st.floats(0, 5))
def test_bounded_schemes_stay_inside(scheme, x0, mu, gamma, sigma):
    if scheme == "MS":
        sigma = min(sigma, (4 * gamma * min(mu, 1 - mu)) ** 0.5)
    x = wright_fisher(scheme, increments(1, 30, 50), dt=1, x0=x0, gamma=gamma, sigma=sigma, mu=mu)
    assert np.all((x >= 0) & (x <= 1))


@pytest.mark.parametrize(("scheme", "order"), [("EL", 0.5), ("MS", 1), ("BIM", 0.5), ("BISS", 0.5)])
def test_strong_order_away_from_the_boundary(scheme, order):
    dB, equation = increments(2**-12, 2**12, 300), {"x0": 0.3, "gamma": 1, "sigma": 0.5}
    truth = wright_fisher("MS", dB, dt=2**-12, **equation)[:, -1]
    errors = [
        abs(
            wright_fisher(scheme, dB.reshape(300, n, -1).sum(2), dt=1 / n, **equation)[:, -1]
            - truth
        )
        for n in (64, 512)
    ]
    assert np.log2(errors[0].mean() / errors[1].mean()) / 3 == pytest.approx(order, abs=0.15)


def test_ms_refuses_with_its_condition():
    with pytest.raises(
        ScenarioError, match=r"sigma\^2 <= 4 gamma min\(mu, 1 - mu\) = 0.8, but .* 1\."
    ):
        wright_fisher("MS", [0.1], dt=0.1, x0=0.5, gamma=1, sigma=1, mu=0.8)


def test_the_measured_weak_error_is_euler_s_exact_one():
    gamma, sigma, dt, steps = 1, 0.2, 0.1, 10
    mean, square = 0.3, 0.09
    for _ in range(steps):
        keep, feed = 1 - gamma * dt, gamma * dt / 2
        square = (
            keep**2 * square + 2 * keep * feed * mean + feed**2 + sigma**2 * dt * (mean - square)
        )
        mean = keep * mean + feed
    decay = 2 * gamma + sigma**2
    settled = 0.25 * sigma**2 / decay
    exact = 0.25 - 0.2 * np.exp(-gamma) + settled + (0.04 - settled) * np.exp(-decay)
    dB, equation = increments(dt, steps, 20_000), {"x0": 0.3, "gamma": gamma, "sigma": sigma}
    paths = wright_fisher("EM", dB, dt=dt, **equation)
    assert_mean(weak_errors(paths, dB, dt, **equation), square - exact)
