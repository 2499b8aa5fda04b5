import networkx as nx
import numpy as np
import pytest
from scipy import stats

from usm_core import Scenario, engines, predict, simulate
from usm_core.scenario import matrix_of, network_of
from usm_core.scenario.attention import attention_to
from usm_core.support import jit

from . import plain, reference
from .sampling import assert_mean, assert_moments, final_means, finals

SKEWED = {
    2: [[0.9, 0.25], [0.1, 0.75]],
    3: [[0.8, 0.05, 0.2], [0.15, 0.9, 0.1], [0.05, 0.05, 0.7]],
}
orders = pytest.mark.parametrize("order", ["sb", "bs"])
schedules = pytest.mark.parametrize("schedule", ["sweep", "random"])


@pytest.mark.parametrize("padded", [False, True], ids=["binary kernel", "general kernel"])
@pytest.mark.parametrize(("order", "schedule", "mean", "variance"), reference.TRANSIENT)
def test_transient_moments_are_exact(order, schedule, mean, variance, padded):
    settings = dict(reference.TRANSIENT_SETTINGS)
    if padded:
        # A third variant that never occurs changes the kernel and nothing else.
        settings["M"] = [[*row, 0] for row in settings["M"]] + [[0, 0, 1]]
        settings["x0"] = [0.8, 0.2, 0]
    graph = nx.Graph(reference.TRANSIENT_EDGES)
    scenario = Scenario(
        network=graph, order=order, schedule=schedule, replicas=400_000, seed=1, **settings
    )
    assert_moments(final_means(scenario), mean, variance)


@orders
@schedules
@pytest.mark.parametrize(("V", "L"), [(2, 1), (2, 2), (2, 5), (2, 32), (3, 1), (3, 4)])
def test_kernel_equals_the_plain_model_draw_for_draw(V, L, order, schedule):
    scenario = Scenario(
        network="karate", M=SKEWED[V], L=L, lam=0.3, h=0.2, x0="random", T=4, replicas=2, seed=7
    ).replace(order=order, schedule=schedule)
    x = simulate(scenario, record="agents").x
    edges = network_of(scenario).edges.tolist()
    expected = plain.run(x[1, 0], edges, scenario, np.array(SKEWED[V]), plain.KernelDraws(7, 1))
    np.testing.assert_allclose(x[1, -1], expected, atol=1e-12)


@orders
def test_equally_likely_errors_equal_the_plain_model_draw_for_draw(order):
    scenario = Scenario(network="karate", V=5, q=0.2, L=3, x0="random", T=2, order=order, seed=3)
    x = simulate(scenario, record="agents").x[0]
    edges = network_of(scenario).edges.tolist()
    expected = plain.run(x[0], edges, scenario, matrix_of(scenario), plain.KernelDraws(3, 0))
    np.testing.assert_allclose(x[-1], expected, atol=1e-12)


@orders
@pytest.mark.parametrize(
    "setting",
    [
        {},
        {"L": 1, "schedule": "random"},
        {"L": 7, "selection": 0.2, "regularisation": 0.3},
        {"L": 8, "weighted": True},
        {"L": 31, "M": SKEWED[2], "lam": 1},
        {"q": 0, "lam": 1e-9, "x0": "camps"},
        {"L": 1000, "selection": 0.2, "regularisation": 0.3},
        {"M": SKEWED[3], "L": 5, "weighted": True},
        {"V": 8, "L": 50, "schedule": "random"},
        {"prestige": 3},
        {"engine": "shmf", "V": 3, "weighted": True},
        {"engine": "shmf", "network": "star", "L": 20},
        {"engine": "shmf", "network": "star"},
        {"engine": "shmf", "network": "scale-free", "N": 200, "M": SKEWED[2]},
    ],
    ids=str,
)
def test_replicas_in_a_batch_equal_replicas_alone_bit_for_bit(setting, order, monkeypatch):
    # Whatever this CPU is, batches are then used.
    monkeypatch.setattr(jit, "has_wide_vectors", lambda: True)
    s = Scenario(**{"network": "karate", "x0": "random", **setting}, h=0.3, order=order, seed=5)
    engine = engines.create(s, network_of(s))
    start, stops = engine.advance(engine.start(range(3, 18)), [2]).end, [2, 3, 3, 8]
    alone = [engine.advance(start.pick(range(r, r + 1)), stops).beliefs[0] for r in start.replicas]
    # A full batch is followed by a replica alone, and then by a batch with spare lanes.
    for count in 9, 15:
        together = engine.advance(start.pick(start.replicas[:count]), stops)
        np.testing.assert_array_equal(together.beliefs, alone[:count])


@schedules
@pytest.mark.parametrize("L", [1, 2])
def test_a_network_too_large_for_the_cache_gets_the_numbers_of_the_logging_kernel(L, schedule):
    s = Scenario(N=14_002, L=L, schedule=schedule, x0=0.375, seed=1)
    engine = engines.create(s, network_of(s))
    beliefs = engine.observe(start := engine.start(range(1)), "agents")[0].copy()
    steps = engine.interactions(start, 10**6)
    order = plain.KernelDraws(1, 0)
    order.begin(0)
    assert [list(step.speakers) for step in steps] == order.order(
        engine.network.edges.tolist(), schedule
    )
    for step in steps:
        beliefs[list(step.speakers)] = step.after
    np.testing.assert_array_equal(
        engine.observe(engine.advance(start, [1]), "agents")[0, 0], beliefs
    )


@pytest.mark.parametrize("replicas", [1, 8])
@orders
def test_without_errors_the_boundaries_absorb_exactly(order, replicas):
    scenario = Scenario(q=0, L=3, lam=0.37, h=0.71, T=50, order=order, replicas=replicas, seed=1)
    for x0 in 0.0, 1.0:
        assert np.all(final_means(scenario.replace(x0=x0)) == x0)


@schedules
def test_kernel_equals_the_plain_model_past_one_buffer_of_edges(schedule):
    scenario = Scenario(N=1000, x0="random", T=2, schedule=schedule, seed=3)
    x = simulate(scenario, record="agents").x[0]
    edges = network_of(scenario).edges.tolist()
    expected = plain.run(x[0], edges, scenario, matrix_of(scenario), plain.KernelDraws(3, 0))
    np.testing.assert_allclose(x[-1], expected, atol=1e-12)


@orders
def test_long_utterances_have_the_plain_model_s_distribution(order):
    scenario = Scenario(network="star", N=3, M=SKEWED[3], L=200, lam=0.7, h=0.3, x0=0.5, T=2)
    scenario = scenario.replace(order=order, replicas=20_000, seed=2)
    start, draws = np.tile([0.5, 0.25, 0.25], (3, 1)), plain.NumpyDraws(0)
    expected = np.array(
        [
            plain.run(start, [(0, 1), (0, 2)], scenario, np.array(SKEWED[3]), draws)
            for _ in range(3000)
        ]
    )
    x = finals(scenario, "agents")
    for v in range(3):
        assert stats.ks_2samp(x[:, 0, v], expected[:, 0, v]).pvalue > 1e-3


@pytest.mark.parametrize("N", [10, 100])
def test_the_paper_s_histograms_are_beta(N):
    scenario = Scenario(N=N, replicas=1000, seed=1)
    alpha = predict(scenario).alpha
    sample = final_means(scenario)
    assert stats.kstest(sample, stats.beta(alpha, alpha).cdf).pvalue > 0.01
    assert stats.kstest(sample, "uniform").pvalue < 1e-6


@pytest.mark.parametrize(
    "row", [row for row in reference.STATIONARY if row.N == 10 and row.network == "star"], ids=str
)
def test_stationary_variances_are_exact(row):
    scenario = Scenario(
        network=row.network, N=row.N, h=row.h, schedule="random", x0=0.5, replicas=2000, seed=1
    )
    x = finals(scenario, "agents")[..., 0]
    assert_moments(x.mean(axis=1), 0.5, row.variance)
    assert_moments(x[:, 0], 0.5, row.agent_0_variance)


@orders
@pytest.mark.parametrize("x0", [0.0, 1.0])
def test_a_tiny_error_rate_acts_at_both_boundaries(x0, order):
    scenario = Scenario(N=2, q=1e-6, lam=1, x0=x0, T=20_000, order=order, replicas=6000, seed=1)
    exact = 0.5 + (x0 - 0.5) * (1 - 2e-6) ** scenario.T
    sample = final_means(scenario)
    assert_mean(sample, exact)
    assert abs(sample.mean() - x0) > 0.01


@pytest.mark.parametrize("V", [2, 3])
def test_without_errors_a_variant_wins_as_often_as_it_was_used(V):
    winners = final_means(Scenario(q=0, V=V, lam=0.5, x0=0.3, T=3000, replicas=2000, seed=1))
    np.testing.assert_allclose(winners, winners.round(), atol=1e-14)
    assert_mean(winners, 0.3)


def test_replicas_do_not_share_an_edge_order():
    # At consensus the tokens are certain, so only the order can tell replicas apart.
    scenario = Scenario(network="star", N=3, x0=[0, 0, 1], q=0, lam=1, h=1, T=1, seed=1)
    hub = finals(scenario.replace(replicas=4000), "agents")[:, 0, 0]
    assert_mean(hub, 0.5)
    assert_mean(hub[1:] * hub[:-1], 0.25)


def test_weights_set_how_often_a_tie_is_used():
    weights = np.array([1.0, 2.0, 9.0])
    graph = nx.Graph([(2 * e, 2 * e + 1, {"weight": w}) for e, w in enumerate(weights)])
    scenario = Scenario(network=graph, weighted=True, q=0.5, lam=0.5, T=1, replicas=50_000, seed=1)
    x = finals(scenario, "agents")[:, ::2, 0]
    # Each of the three draws halves its pair's distance from 1/2.
    for e, share in enumerate(weights / weights.sum()):
        assert_mean(x[:, e], 0.5 + 0.5 * (1 - share / 2) ** 3)


@orders
@pytest.mark.parametrize(
    "setting",
    [
        {},
        {"L": 1, "schedule": "random"},
        {"L": 7, "selection": 0.2, "regularisation": 0.3},
        {"L": 1000, "selection": 0.2, "regularisation": 0.3},
        {"V": 3, "weighted": True},
        {"V": 8, "L": 50},
        {"prestige": 3},
        {"network": "regular", "N": 500},
    ],
    ids=str,
)
def test_an_update_s_interactions_follow_the_rule_and_end_in_its_state(setting, order):
    s = Scenario(**{"network": "karate", **setting}, q=0.1, h=0.3, x0="random", order=order, seed=5)
    engine = engines.create(s, network_of(s))
    states = engine.advance(engine.start(range(40)), [6, 7]).beliefs[3]
    state = engine.advance(engine.start(range(3, 4)), [6]).end
    found = engine.interactions(state, 10**6)
    assert len(found) == len(engine.network.edges)
    assert engine.interactions(state, 0) == []
    np.testing.assert_equal(engine.interactions(state, 5), found[:5])

    x = states[0].copy()
    for interaction in found:
        np.testing.assert_array_equal(interaction.before, x[list(interaction.speakers)])
        x[list(interaction.speakers)] = interaction.after
    np.testing.assert_array_equal(x, states[1])

    speakers, tokens, heard, before, after, _ = map(np.array, zip(*found, strict=True))
    assert np.all(tokens.sum(axis=2) == s.L)
    u = (tokens @ engine.M.T if order == "sb" else tokens)[..., 0] / s.L
    u += s.regularisation * u * (1 - u) * (2 * u - 1)
    np.testing.assert_allclose(heard[..., 0], np.minimum(1, (1 + s.selection) * u), atol=1e-14)
    h = attention_to(s, engine.network)[speakers[:, ::-1], None]
    learned = (1 - h) * heard + h * heard[:, ::-1]
    np.testing.assert_allclose(after, before + s.lam * (learned - before), atol=1e-14)
