import networkx as nx
import numpy as np
import pytest

from usm_core import Scenario, ScenarioError, exact_moments, exact_q_star
from usm_core.scenario import network_of
from usm_core.scenario.attention import attention_to

from . import reference
from .sampling import assert_mean, assert_moments, final_means, finals


@pytest.mark.parametrize("row", reference.STATIONARY, ids=lambda row: str(row[:3]))
def test_the_reference_moments(row):
    scenario = Scenario(network=row.network, N=row.N, h=row.h)
    moments = exact_moments(scenario)
    assert moments.mean == pytest.approx(0.5)
    assert moments.variance == pytest.approx(row.variance, rel=1e-6)
    assert moments.agents["0"][1] == pytest.approx(row.agent_0_variance, rel=1e-6)
    assert exact_q_star(scenario) == pytest.approx(row.q_star, rel=1e-6)


def lopsided(**changes):
    """Weights, prestige and an asymmetric M at once."""
    graph = nx.Graph(
        [(*edge, {"weight": w}) for w, edge in enumerate(reference.TRANSIENT_EDGES, 1)]
    )
    settings = {"M": [[0.95, 0.02], [0.05, 0.98]], "L": 3, "lam": 0.6, "h": 0.2, "prestige": 4}
    return Scenario(network=graph, weighted=True, seed=1, **settings).replace(**changes)


def by_enumeration(s):
    """Iterates E x and E x x^T, with each interaction written out as a matrix."""
    network = network_of(s)
    h, (stay, toward) = attention_to(s, network), s.M[0]
    mean, second = np.ones(s.N), np.ones((s.N, s.N))
    for _ in range(1200):
        y, yy = toward + (stay - toward) * mean, np.diag(second)
        noise = (stay - toward) ** 2 * (mean - yy)
        noise = noise + (s.order == "bs") * (
            toward * (1 - toward) * (1 - mean) + stay * (1 - stay) * mean
        )
        means, seconds = [], []
        for i, j in network.edges:
            K, keep = np.zeros((s.N, s.N)), np.ones(s.N)
            K[[i, i, j, j], [i, j, j, i]] = s.lam * np.array([1 - h[j], h[j], 1 - h[i], h[i]])
            keep[[i, j]] = 1 - s.lam
            A, c = np.diag(keep) + (stay - toward) * K, toward * K.sum(axis=1)
            means.append(keep * mean + K @ y)
            cross = np.outer(A @ mean, c)
            seconds.append(
                A @ second @ A.T + cross + cross.T + np.outer(c, c) + K * noise @ K.T / s.L
            )
        mean, second = (np.average(x, axis=0, weights=network.weights) for x in (means, seconds))
    return mean, second - np.outer(mean, mean)


@pytest.mark.parametrize("order", ["sb", "bs"])
def test_weights_prestige_and_any_matrix(order):
    scenario = lopsided(order=order)
    moments, (mean, C) = exact_moments(scenario), by_enumeration(scenario)
    np.testing.assert_allclose(
        list(moments.agents.values()), np.transpose([mean, np.diag(C)]), rtol=1e-6
    )
    assert moments.classes["k=2"][1] == pytest.approx(C[np.ix_([0, 1, 3], [0, 1, 3])].mean())

    x = finals(scenario.replace(T=150, replicas=20_000), "agents")[..., 0]
    assert_moments(x.mean(axis=1), moments.mean, moments.variance)
    assert_moments(x[:, 2], *moments.agents["2"])
    assert_mean(x.var(axis=1), moments.spread)


def test_without_errors_prestige_decides_who_wins():
    scenario = lopsided(q=0, x0=[0, 0, 1, 0, 0], T=250, replicas=5000)
    moments = exact_moments(scenario)
    # The hub is paid 0.5 of the attention, and each of the four others 0.2.
    assert moments.mean == pytest.approx(0.5 / 1.3)
    assert_moments(final_means(scenario), moments.mean, moments.variance)


@pytest.mark.parametrize(
    "changes", [{"h": 0}, {"k": 1}, {"k": 1, "q": 0}, {"h": 0, "q": 0}, {"q": 0.9}], ids=str
)
def test_degenerate_cases_have_true_moments(changes):
    scenario = Scenario(
        N=6, lam=0.5, q=0.01, x0=0.3, schedule="random", T=1000, replicas=4000, seed=1
    )
    moments = exact_moments(scenario := scenario.replace(**changes))
    assert_moments(final_means(scenario), moments.mean, moments.variance)


def test_points_have_no_variance():
    assert exact_moments(Scenario(q=0.5)).variance == 0
    one_way = exact_moments(Scenario(M=[[1, 0.1], [0, 0.9]]))
    assert (one_way.mean, one_way.variance) == (1, 0)


@pytest.mark.parametrize(
    "changes", [{"h": 0}, {"N": 6, "k": 1}, {"N": 2, "L": 1, "lam": 1, "order": "bs"}], ids=str
)
def test_some_networks_have_no_q_star(changes):
    assert exact_q_star(Scenario(**changes)) is None


@pytest.mark.parametrize(
    "changes", [{"N": 4, "k": 1}, {"N": 2, "h": 0}, {"order": "bs", "lam": 1}], ids=str
)
def test_the_variance_at_q_star_is_a_twelfth(changes):
    scenario = Scenario(**changes)
    assert exact_moments(scenario.replace(q=exact_q_star(scenario))).variance == pytest.approx(
        1 / 12
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"V": 3}, "for two variants"),
        ({"N": 2002}, "up to 2,000 speakers"),
        ({"selection": 0.1}, "does not cover selection"),
        ({"q": 1}, "but it is 2"),
        ({"q": 0, "lam": 1, "h": 1}, "swap beliefs for ever"),
    ],
)
def test_what_is_not_covered_is_refused(changes, message):
    with pytest.raises(ScenarioError, match=message):
        exact_moments(Scenario(**changes))
