"""The agent-level limits."""

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

from usm_core import Scenario, simulate

from . import reference
from .sampling import assert_mean, assert_moments, final_means, finals

M3 = np.array([[0.8, 0.05, 0.2], [0.15, 0.9, 0.1], [0.05, 0.05, 0.7]])
ignoring_warnings = pytest.mark.filterwarnings("ignore:The weak-noise")


def transient(order, schedule, **changes):
    graph = nx.Graph(reference.TRANSIENT_EDGES)
    settings = reference.TRANSIENT_SETTINGS | changes
    return Scenario(network=graph, order=order, schedule=schedule, seed=1, **settings)


@pytest.mark.parametrize(("order", "schedule", "mean", "variance"), reference.TRANSIENT)
def test_dirichlet_has_the_moments_of_the_usm_with_one_more_token(order, schedule, mean, variance):
    scenario = transient(order, schedule, engine="dirichlet", L=2, replicas=60_000)
    assert_moments(final_means(scenario), mean, variance)


@pytest.mark.parametrize(("order", "schedule", "mean", "_"), reference.TRANSIENT)
def test_deterministic_has_the_usm_s_mean(order, schedule, mean, _):
    assert_mean(
        final_means(transient(order, schedule, engine="deterministic", replicas=20_000)), mean
    )


def test_two_deterministic_agents_follow_the_linear_equation():
    x0, h, lam = np.array([[0.2, 0.5, 0.3], [0.6, 0.1, 0.3]]), 0.3, 2**-8
    x = finals(Scenario(N=2, M=M3, x0=x0, h=h, lam=lam, T=256, engine="deterministic"), "agents")[0]
    exact = expm((1 - 2 * h) * M3 - np.eye(3)) @ (x0[0] - x0[1])
    np.testing.assert_allclose(x[0] - x[1], exact, rtol=2e-3, atol=1e-12)


@ignoring_warnings
@pytest.mark.parametrize("order", ["sb", "bs"])
@pytest.mark.parametrize("limiter", ["biss", "external"])
def test_weak_noise_has_the_tokens_covariance(limiter, order):
    x, lam, L = np.array([0.2, 0.5, 0.3]), 1e-3, 2
    scenario = Scenario(N=2, M=M3, x0=x, h=0, lam=lam, L=L, T=1, order=order, limiter=limiter)
    after = finals(scenario.replace(engine="weak-noise", replicas=100_000, seed=1), "agents")[:, 0]
    noise = (after - x) / lam - (M3 @ x - x)
    y = M3 @ x if order == "bs" else x
    covariance = (np.diag(y) - np.outer(y, y)) / L
    covariance = covariance if order == "bs" else M3 @ covariance @ M3.T
    for v, w in [(0, 0), (0, 1), (1, 2), (2, 2)]:
        assert_mean(noise[:, v] * noise[:, w], covariance[v, w])


def test_biss_damps_the_noise_as_the_control_function_says():
    # Under one seed, a small lam shows the Gaussian that a large one damps.
    def step(lam):
        scenario = Scenario(N=2, q=0, x0=0.2, h=0, lam=lam, L=1, T=1, engine="weak-noise", seed=1)
        return finals(scenario.replace(replicas=50), "agents")[:, 0, 0] - 0.2

    dW = step(1e-7) / 1e-7 / 0.4
    np.testing.assert_allclose(step(0.5), 0.5 * 0.4 * dW / (1 + 0.5 * 2 * abs(dW)), rtol=1e-4)


def test_bias_first_is_allowed_with_a_warning_and_leaves_the_range():
    scenario = Scenario(engine="weak-noise", limiter="external", T=1, N=2, replicas=1000, seed=1)
    assert simulate(scenario).clips == 0
    with pytest.warns(UserWarning, match="ill-posed"):
        result = simulate(scenario.replace(order="bs"))
    assert result.clips > 800
    assert "ill-posed" in result.notices[0]


def test_kramers_moyal_s_mean_moves_as_its_equation_says():
    graph, lam, h, T = nx.Graph(reference.TRANSIENT_EDGES), 0.01, 0.1, 50
    M, x0 = np.array([[0.98, 0.06], [0.02, 0.94]]), np.array([0.9, 0.1, 0.5, 0.3, 1])
    scenario = Scenario(
        network=graph, M=M, x0=x0, lam=lam, h=h, T=T, engine="kramers-moyal", seed=1
    )
    x = finals(scenario.replace(replicas=20_000), "agents")[..., 0]
    laplacian = nx.laplacian_matrix(graph).toarray()
    exact = 0.75 + expm(-lam * T * (0.08 * np.diag(np.diag(laplacian)) + h * laplacian)) @ (
        x0 - 0.75
    )
    for i in range(5):
        assert_mean(x[:, i], exact[i])


def test_a_lone_kramers_moyal_speaker_settles_on_her_dirichlet():
    scenario = Scenario(N=2, V=3, h=0, q=0.02, lam=0.1, T=3000, engine="kramers-moyal", seed=1)
    alpha = 2 * 0.01 / (0.1 / 2)
    x = finals(scenario.replace(replicas=3000), "agents")[..., 2].ravel()
    assert_moments(x, 1 / 3, 2 / 9 / (1 + 3 * alpha))


def test_kramers_moyal_warns_when_h_is_not_small():
    with pytest.warns(UserWarning, match="assumes small h and q"):
        simulate(Scenario(engine="kramers-moyal", T=1))
