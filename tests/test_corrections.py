"""One test for each misprint that changes a number (docs/learn/model.md).

Each checks the product against the corrected form, and that the printed form would fail that check.
"""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from usm_core import Scenario, predict, wright_fisher

from .sampling import assert_mean, final_means, finals


def assert_corrected(sample, correct, printed):
    assert_mean(sample, correct)
    with pytest.raises(AssertionError):
        assert_mean(sample, printed)


def test_the_hub_accommodates_once_per_leaf():
    N, lam, h = 20, 0.01, 0.9
    scenario = Scenario(network="star", N=N, lam=lam, h=h, q=0, x0=[0] + [0.5] * (N - 1), T=1)
    hub = finals(scenario.replace(engine="shmf", dt=1, replicas=1000, seed=1), "classes")[:, 1, 0]
    assert_corrected(hub, lam * h * (N - 1) * 0.5, printed=lam * h * 0.5)


def test_the_density_s_gamma_functions_multiply():
    prediction = predict(Scenario(N=100))
    a = prediction.alpha
    assert quad(prediction.density, 0, 1)[0] == pytest.approx(1)
    top = 2 * math.gamma(a + 0.5)
    assert prediction.density(0.5) == pytest.approx(top / (math.gamma(a) * math.gamma(0.5)))
    assert prediction.density(0.5) != pytest.approx(
        top / (math.gamma(a) + math.gamma(0.5)), rel=0.1
    )


@pytest.mark.parametrize(("N", "regime"), [(10, "U-shaped"), (100, "bell-shaped")])
def test_strong_noise_gives_the_u_and_not_the_bell(N, regime):
    gamma, sigma_squared = 2 * 0.001 * 3 * 0.1, (0.1 * 0.998) ** 2 * 3 / (2 * N)
    printed = "bell-shaped" if sigma_squared > gamma else "U-shaped"
    assert predict(Scenario(N=N)).regime == regime != printed


def test_the_examples_r_is_the_reciprocal_of_the_printed_one():
    assert [predict(Scenario(N=N)).r for N in (10, 100)] == pytest.approx([1 / 200, 1 / 2000])


def test_a_star_s_mean_degree_sets_its_relaxation():
    scenario = Scenario(network="star", N=4, q=0.01, engine="shmf", classes="all", dt=1, T=200)
    assert predict(scenario).relaxation_time == pytest.approx(1 / (0.002 * (2 - 2 / 4)))
    correct, printed = (0.5 + 0.5 * (1 - 0.002 * k) ** 200 for k in (2 - 2 / 4, 2 + 2 / 4))
    assert_corrected(final_means(scenario.replace(replicas=2000, seed=1)), correct, printed)


def test_two_agents_are_drawn_toward_m1_s_share():
    m1, m2 = 0.03, 0.01
    scenario = Scenario(N=2, M=[[1 - m2, m1], [m2, 1 - m1]], x0=0.5, T=3000, replicas=1000, seed=1)
    assert_corrected(final_means(scenario), m1 / (m1 + m2), printed=m2 / (m1 + m2))
    assert predict(scenario).relaxation_time == pytest.approx(1 / (0.1 * (m1 + m2)))


def test_the_solvable_part_of_ms_is_pulled_toward_a_half():
    dB = np.random.default_rng(1).normal(0, 0.05, (5000, 400))
    ends = wright_fisher("MS", dB, dt=0.0025, x0=0.9, gamma=1, sigma=1)[:, -1]
    # With the printed sign the second part adds the first one's pull again: gamma + sigma^2.
    assert_corrected(ends, 0.5 + 0.4 * math.exp(-1), printed=0.5 + 0.4 * math.exp(-2))


def test_noises_from_separate_ties_add_in_variance():
    k, lam, L = 4, 0.01, 2
    scenario = Scenario(k=k, lam=lam, h=0, q=0, x0=0.5, T=1, engine="kramers-moyal", seed=1)
    jumps = finals(scenario.replace(replicas=2000), "agents")[..., 0].ravel() - 0.5
    one_tie = lam**2 * 0.25 / L
    assert_corrected(jumps**2, k * one_tie, printed=k**2 * one_tie)


def test_the_second_jump_moment_has_h_squared():
    h, lam, L, own, other = 0.2, 0.1, 2, 0.2, 0.9
    scenario = Scenario(N=2, h=h, q=0, x0=[own, other], T=1, replicas=20_000, seed=1)
    jumps = finals(scenario, "agents")[:, 0, 0] - own
    noise = ((1 - h) ** 2 * own * (1 - own) + h**2 * other * (1 - other)) / L
    correct, printed = (lam**2 * (noise + w * (other - own) ** 2) for w in (h**2, h * (1 - h)))
    assert_corrected(jumps**2, correct, printed)


def test_h_matters_on_a_regular_network():
    scenario = Scenario(network="complete", h=0.01, schedule="random", x0=0.5, T=3000, seed=1)
    squares = (final_means(scenario.replace(replicas=1000)) - 0.5) ** 2
    assert_corrected(squares, 0.0793777821, printed=predict(scenario).variance[0])
