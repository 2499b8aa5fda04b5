import networkx as nx
import numpy as np
import pytest

from usm_core import Scenario, ScenarioError, predict, simulate

from . import reference
from .sampling import assert_mean, assert_moments, final_means, finals


def stationary_variances(scenario, updates):
    """Of the population and of the top class, averaged over two long runs."""
    scenario = scenario.replace(engine="shmf", x0=0.5, T=updates // 2, replicas=2, seed=1)
    x = simulate(scenario, record="classes", every=100).x[:, 200:, :, 0]
    sizes = np.unique([k for _, k in scenario.to_networkx().degree], return_counts=True)[1]
    return ((x @ sizes / sizes.sum() - 0.5) ** 2).mean(), ((x[..., -1] - 0.5) ** 2).mean()


@pytest.mark.parametrize("row", [row for row in reference.STATIONARY if row.h >= 0.1], ids=str)
def test_token_integrator_has_the_sde_s_stationary_variance(row):
    # Long enough for a standard error near 1 %.
    updates = 30_000_000 if row.N == 100 else 8_000_000
    population, top = stationary_variances(Scenario(network=row.network, N=row.N, h=row.h), updates)
    assert population == pytest.approx(row.shmf_variance, rel=0.03)
    assert top == pytest.approx(row.shmf_top_variance, rel=0.05)


@pytest.mark.parametrize(("N", "ratio"), [(10, 0.91), (100, 0.95)])
def test_biss_loses_the_known_share_of_variance(N, ratio):
    scenario = Scenario(N=N, integrator="biss", dt=1)
    population, _ = stationary_variances(scenario, 60_000_000)
    assert population / predict(scenario).variance[0] == pytest.approx(ratio, abs=0.025)


def test_biss_reports_its_clips_and_tokens_need_none():
    scenario = Scenario(network="star", N=10, h=0.9, engine="shmf", T=50_000, seed=1)
    result = simulate(scenario.replace(integrator="biss"))
    assert result.clips > 0
    assert f"clipped {result.clips:,} times" in result.notices[0]
    assert simulate(scenario).clips == 0


@pytest.mark.parametrize("integrator", ["token", "biss"])
def test_class_means_follow_the_drift(integrator):
    N, lam, h, T = 20, 0.02, 0.7, 5
    M = np.array([[0.9, 0.2], [0.1, 0.8]])
    scenario = Scenario(network="star", N=N, lam=lam, h=h, M=M, x0=[0.1] + [0.8] * (N - 1), T=T)
    scenario = scenario.replace(engine="shmf", integrator=integrator, dt=1 / 38, seed=1)
    x = finals(scenario.replace(replicas=40_000), "classes")[..., 0]
    W = np.array([[1 - h, h], [h, 1 - h]])
    drift = lam * np.diag([1, N - 1]) @ (0.7 * W - np.eye(2))
    euler = np.linalg.matrix_power(np.eye(2) + drift / 38, 38 * T)
    exact = 2 / 3 + euler @ (np.array([0.8, 0.1]) - 2 / 3)
    assert_mean(x[:, 0], exact[0])
    assert_mean(x[:, 1], exact[1])


def test_three_variants_settle_on_the_dirichlet():
    scenario = Scenario(V=3, q=0.01, engine="shmf", T=3000, replicas=10_000, seed=1)
    prediction = predict(scenario)
    x = finals(scenario)[:, 0]
    for v in range(3):
        assert_moments(x[:, v], prediction.mean[v], prediction.variance[v])


def test_bias_first_adds_the_noise_of_the_errors():
    # At q = 1/2 tokens are fair coins: x is an AR(1) process, or constant if sampling comes first.
    scenario = Scenario(q=0.5, engine="shmf", dt=1, x0=0.5, T=40, replicas=20_000, seed=1)
    rate, tokens = 0.3, 60
    assert_moments(final_means(scenario.replace(order="bs")), 0.5, rate / (2 - rate) / 4 / tokens)
    np.testing.assert_allclose(final_means(scenario), 0.5)


def test_a_class_with_less_than_one_token_per_update_is_still_heard():
    graph = nx.Graph([(0, 1, {"weight": 0.1}), (1, 2, {"weight": 1}), (2, 3, {"weight": 1})])
    graph.add_edge(1, 3, weight=1)
    scenario = Scenario(network=graph, weighted=True, engine="shmf", L=1, q=0, x0=[1, 0, 0, 0])
    assert_mean(final_means(scenario.replace(lam=0.01, T=3000, replicas=400, seed=1)), 0.25)


def test_too_long_a_step_is_refused_with_one_that_works():
    with pytest.raises(ScenarioError, match=r"dt is 1\. Use dt = 1/10 "):
        simulate(Scenario(network="star", N=100, engine="shmf", dt=1))


def test_it_has_no_agents_to_record():
    with pytest.raises(ScenarioError, match="cannot record agents"):
        simulate(Scenario(engine="shmf"), record="agents")


@pytest.mark.parametrize(
    ("classes", "units"),
    [
        ("all", ("all",)),
        ("club", ("club=Mr. Hi", "club=Officer")),
        ("community", ("community=Mr. Hi", "community=Officer")),
    ],
)
def test_other_groupings_drift_by_their_own_reduced_network(classes, units):
    scenario = Scenario(network="karate", classes=classes, engine="shmf", x0="camps", q=0, seed=1)
    result = simulate(scenario.replace(T=1, dt=1, replicas=20_000), record="classes")
    assert result.units == units
    # Eleven ties cross the split, so each faction of 17 hears the other eleven times.
    assert_mean(result.x[:, 1, 0, 0], 0.5 if classes == "all" else 1 - 0.1 * 0.5 * 11 / 17)


def test_all_in_one_class_is_the_plain_mean_field():
    scenario = Scenario(network="star", h=0.01, classes="all", engine="shmf", x0=0.5, seed=1)
    assert_moments(final_means(scenario.replace(replicas=3000)), 0.5, predict(scenario).variance[0])


def test_communities_are_found_where_none_are_given():
    scenario = Scenario(network=nx.ring_of_cliques(3, 5), classes="community", x0="camps", T=0)
    result = simulate(scenario, record="classes")
    assert result.units == ("community=1", "community=2", "community=3")
    np.testing.assert_allclose(result.x[0, 0, :, 0], [1, 0.6, 0])


def test_an_unknown_attribute_is_named():
    with pytest.raises(ScenarioError, match=r"'age'.*degree, community, all, club"):
        simulate(Scenario(network="karate", classes="age"))
