import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

from usm_core import Scenario, ScenarioError, predict, simulate

from . import reference
from .sampling import assert_mean, assert_moments, final_means, finals

ROWS = [row for row in reference.STATIONARY if row.h >= 0.1]
#: Updates between looks at a run. In that time a hub forgets where it was, and with that the step.
LAG = 10


def name(row):
    return f"{row.network}-{row.N}-{row.h}"


def shmf(row):
    return Scenario(network=row.network, N=row.N, h=row.h, engine="shmf", x0=0.5, seed=1)


class Equation:
    """The sHMF of docs/learn/model.md for y = x1 - 1/2, whose first two moments close."""

    def __init__(self, s):
        graph = s.to_networkx()
        k, member, sizes = np.unique(
            [k for _, k in graph.degree], return_inverse=True, return_counts=True
        )
        one = np.eye(len(k))
        contacts = one[member].T @ nx.to_numpy_array(graph, weight=None) @ one[member]
        W = (1 - s.h) * one + s.h * contacts / (k * sizes)[:, None]
        heard = s.lam * k[:, None] * W * (1 - 2 * s.q)
        #: The population and the top class, as weights on the classes.
        self.views = np.array([sizes / s.N, one[-1]])
        self.pull = heard - s.lam * np.diag(k)
        # Class d adds noise in proportion to x_d (1 - x_d), which is 1/4 - y_d^2.
        noise = np.einsum("cd,ed->ced", heard, heard / (s.L * k * sizes)).reshape(-1, len(k))
        #: The rate at which the mean of y y^T, flattened, approaches `covariance`.
        self.rate = np.kron(self.pull, one) + np.kron(one, self.pull)
        self.rate[:, :: len(k) + 1] -= noise
        self.covariance = np.linalg.solve(self.rate, -noise.sum(axis=1) / 4)
        self.squares = np.array([np.kron(view, view) for view in self.views])
        self.variances = self.squares @ self.covariance


def variance_ratios(scenario, updates):
    """The stationary variances of the population and the top class, over the equation's.

    A long run's own variance has an error of 1 % after 20,000 relaxation times. But given the
    pull, the variance follows from the size of the kicks, and each of those is a fresh sample. So
    this sets the kicks against the equation's, and sums what their excess adds over time.
    """
    equation, settled = Equation(scenario), 3000
    runs = scenario.replace(T=settled + updates // 4, replicas=4)
    y = simulate(runs, record="classes", every=LAG).x[:, settled // LAG :, :, 0] - 0.5
    before, after = (part.reshape(-1, y.shape[2]) for part in (y[:, :-1], y[:, 1:]))
    keep, relax = expm(LAG * equation.pull), expm(LAG * equation.rate)
    kicks = after - before @ keep.T
    state = (before.T @ before).ravel() / len(before)
    expected = equation.covariance + relax @ (state - equation.covariance)
    expected -= np.kron(keep, keep) @ state
    excess = (kicks.T @ kicks).ravel() / len(kicks) - expected
    added = np.linalg.solve(np.eye(len(relax)) - relax, excess)
    return 1 + equation.squares @ added / equation.variances


@pytest.mark.parametrize("row", ROWS, ids=name)
def test_token_integrator_has_the_sde_s_stationary_variance(row):
    exact = Equation(shmf(row)).variances
    assert exact == pytest.approx([row.shmf_variance, row.shmf_top_variance], rel=1e-6)
    # The standard errors are about 0.5 %. The step itself adds 2 % in a hub.
    population, top = variance_ratios(shmf(row), 600_000)
    assert population == pytest.approx(1, abs=0.03)
    assert top == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize("row", ROWS, ids=name)
def test_token_integrator_relaxes_at_the_sde_s_rate(row):
    # The noise vanishes at a consensus, so the first updates show the slow decay most sharply.
    scenario, equation = shmf(row).replace(x0=1, T=10, replicas=30_000), Equation(shmf(row))
    exact = 0.5 + expm(scenario.T * equation.pull).sum(axis=1) / 2
    assert_mean(final_means(scenario), equation.views[0] @ exact)


@pytest.mark.parametrize("row", [row for row in ROWS if row.N == 10], ids=name)
def test_a_long_run_by_tokens_settles_on_that_variance(row):
    # This takes nothing for granted, and small networks reach an error of 0.7 % cheaply.
    runs = shmf(row).replace(T=5_000_000, replicas=2)
    y = simulate(runs, record="classes", every=100).x[:, 50:, :, 0] - 0.5
    population, top = ((y @ Equation(runs).views.T) ** 2).mean(axis=(0, 1))
    assert population == pytest.approx(row.shmf_variance, rel=0.03)
    assert top == pytest.approx(row.shmf_top_variance, rel=0.05)


@pytest.mark.parametrize(("N", "ratio"), [(10, 0.91), (100, 0.95)])
def test_biss_loses_the_known_share_of_variance(N, ratio):
    scenario = Scenario(N=N, engine="shmf", integrator="biss", dt=1, x0=0.5, seed=1)
    assert variance_ratios(scenario, 2_000_000)[0] == pytest.approx(ratio, abs=0.025)
    left = (1 - 1 / predict(scenario).relaxation_time) ** 10
    assert_mean(final_means(scenario.replace(x0=1, T=10, replicas=100_000)), 0.5 + left / 2)


def test_biss_reports_its_clips_and_tokens_need_none():
    scenario = Scenario(network="star", N=10, h=0.9, engine="shmf", T=50_000, seed=1)
    result = simulate(scenario.replace(integrator="biss"))
    assert result.clips > 0
    assert f"clipped {result.clips:,} times" in result.notices[0]
    assert simulate(scenario).clips == 0


@pytest.mark.parametrize("integrator", ["token", "biss"])
def test_class_means_follow_the_deterministic_part(integrator):
    N, lam, h, T = 20, 0.02, 0.7, 5
    M = np.array([[0.9, 0.2], [0.1, 0.8]])
    scenario = Scenario(network="star", N=N, lam=lam, h=h, M=M, x0=[0.1] + [0.8] * (N - 1), T=T)
    scenario = scenario.replace(engine="shmf", integrator=integrator, dt=1 / 38, seed=1)
    x = finals(scenario.replace(replicas=40_000), "classes")[..., 0]
    W = np.array([[1 - h, h], [h, 1 - h]])
    pull = lam * np.diag([1, N - 1]) @ (0.7 * W - np.eye(2))
    euler = np.linalg.matrix_power(np.eye(2) + pull / 38, 38 * T)
    exact = 2 / 3 + euler @ (np.array([0.8, 0.1]) - 2 / 3)
    assert_mean(x[:, 0], exact[0])
    assert_mean(x[:, 1], exact[1])


def test_three_variants_settle_on_the_dirichlet():
    scenario = Scenario(V=3, q=0.01, engine="shmf", T=1600, replicas=10_000, seed=1)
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
def test_other_groupings_follow_their_own_reduced_network(classes, units):
    scenario = Scenario(network="karate", classes=classes, engine="shmf", x0="camps", q=0, seed=1)
    result = simulate(scenario.replace(T=1, dt=1, replicas=20_000), record="classes")
    assert result.units == units
    # Eleven ties cross the split, so each faction of 17 hears the other eleven times.
    assert_mean(result.x[:, 1, 0, 0], 0.5 if classes == "all" else 1 - 0.1 * 0.5 * 11 / 17)


def test_all_in_one_class_is_the_plain_mean_field():
    scenario = Scenario(network="star", h=0.01, classes="all", engine="shmf", x0=0.5, seed=1)
    x = final_means(scenario.replace(T=4500, replicas=3000))
    assert_moments(x, 0.5, predict(scenario).variance[0])


def test_communities_are_found_where_none_are_given():
    scenario = Scenario(network=nx.ring_of_cliques(3, 5), classes="community", x0="camps", T=0)
    result = simulate(scenario, record="classes")
    assert result.units == ("community=1", "community=2", "community=3")
    np.testing.assert_allclose(result.x[0, 0, :, 0], [1, 0.6, 0])


def test_an_unknown_attribute_is_named():
    with pytest.raises(ScenarioError, match=r"'age'.*degree, community, all, club"):
        simulate(Scenario(network="karate", classes="age"))
