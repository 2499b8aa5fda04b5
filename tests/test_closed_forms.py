import math

import numpy as np
import pytest
from scipy import stats

from usm_core import Scenario, ScenarioError, predict

from .sampling import assert_mean, assert_moments, final_means, finals


@pytest.mark.parametrize(
    ("N", "r", "q_star", "regime"),
    [(10, 1 / 200, 2.475e-3, "U-shaped"), (100, 1 / 2000, 2.498e-4, "bell-shaped")],
)
def test_the_paper_s_two_examples(N, r, q_star, regime):
    prediction = predict(Scenario(N=N))
    assert prediction.r == pytest.approx(r)
    assert prediction.q_star == pytest.approx(q_star, rel=2e-4)
    assert prediction.regime == regime
    assert prediction.alpha == pytest.approx(0.002 / 0.998**2 / r)
    assert prediction.relaxation_time == pytest.approx(1 / (2 * 0.001 * 3 * 0.1))


@pytest.mark.parametrize("V", [2, 3, 8])
def test_alpha_is_one_at_q_star(V):
    scenario = Scenario(N=4, lam=0.9, V=V)
    assert predict(scenario.replace(q=predict(scenario).q_star)).alpha == pytest.approx(1)


def test_the_density_is_a_beta():
    prediction, x = predict(Scenario(N=100)), np.linspace(-0.5, 1.5, 41)
    np.testing.assert_allclose(prediction.density(x), stats.beta.pdf(x, *[prediction.alpha] * 2))


def test_an_asymmetric_matrix_predicts_the_mean_field():
    scenario = Scenario(M=[[0.99, 0.003], [0.01, 0.997]], engine="shmf", T=4000, seed=1)
    prediction = predict(scenario)
    assert prediction.alpha is None
    assert prediction.mean[0] == pytest.approx(3 / 13)
    assert_moments(final_means(scenario.replace(replicas=10_000)), 3 / 13, prediction.variance[0])


def test_errors_that_depend_on_the_variant_have_a_mean_but_no_density():
    scenario = Scenario(M=[[0.9, 0, 0.3], [0.1, 0.8, 0], [0, 0.2, 0.7]], T=300, seed=1)
    prediction = predict(scenario)
    assert prediction.concentration is None
    assert_mean(finals(scenario.replace(replicas=2000))[:, 0, 1], prediction.mean[1])


@pytest.mark.parametrize(
    ("q", "alpha", "regime"), [(0, 0, "U-shaped"), (0.5, math.inf, "bell-shaped")]
)
def test_the_extreme_error_rates_have_no_density(q, alpha, regime):
    prediction = predict(Scenario(q=q))
    assert (prediction.alpha, prediction.regime) == (alpha, regime)
    with pytest.raises(ScenarioError, match="no stationary density"):
        prediction.density(0.5)


def test_bias_first_has_its_own_variance():
    scenario = Scenario(order="bs", q=0.2, lam=0.01, engine="shmf", T=1000, replicas=5000, seed=1)
    assert_moments(final_means(scenario), 0.5, predict(scenario).variance[0])
