import tracemalloc

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from usm_core import Scenario, ScenarioError, simulate
from usm_core.engines import ENGINES
from usm_core.experiments import simulation
from usm_core.networks import FAMILIES, Network
from usm_core.scenario import network_of

from .sampling import assert_moments

pytestmark = pytest.mark.filterwarnings("ignore:The (weak-noise|Kramers)")

RUNS = [{"engine": engine} for engine in ENGINES] + [
    {"engine": "weak-noise", "limiter": "external"},
    {"changes": [{"t": 20, "L": 50}, {"t": 30, "plant": 0, "variant": 2}, {"t": 45, "L": 1}]},
    {"V": 3},
    {"L": 100},
    {"schedule": "random"},
    {"engine": "shmf", "integrator": "biss"},
]


@pytest.mark.parametrize("settings", RUNS, ids=str)
def test_threads_slices_and_recording_change_no_number(settings, monkeypatch):
    scenario = Scenario(
        network="scale-free", N=30, x0="random", T=60, replicas=5, seed=4, **settings
    )
    expected = simulate(scenario, every=1, threads=1).x
    np.testing.assert_array_equal(simulate(scenario, every=20, threads=3).x, expected[:, ::20])
    np.testing.assert_array_equal(simulate(scenario.replace(replicas=2, T=7)).x, expected[:2, :8])
    monkeypatch.setattr(simulation, "SLICE_SECONDS", 1e-9)
    np.testing.assert_array_equal(simulate(scenario, every=30, threads=2).x, expected[:, ::30])


PLANT = [{"t": 5, "plant": 7, "variant": 2}]


@pytest.mark.parametrize("family", ["regular", "ring", "complete"])
@pytest.mark.parametrize(
    "settings",
    [{"x0": 0.3, "changes": PLANT}, {"x0": "random"}, {"x0": "camps"}, {"classes": "community"}],
    ids=str,
)
def test_the_shmf_gives_the_numbers_of_the_built_network(family, settings):
    scenario = Scenario(network=family, N=30, engine="shmf", q=0.1, T=20, seed=1, **settings)
    built = scenario.replace(network=Network(30, network_of(scenario).edges))
    ours, expected = (simulate(s, record="classes") for s in (scenario, built))
    assert ours.units == expected.units
    np.testing.assert_array_equal(ours.x, expected.x)


def test_the_shmf_of_a_regular_network_holds_nothing_per_speaker():
    scenario = Scenario(engine="shmf", x0=0.3, T=20, seed=1, changes=PLANT)
    simulate(scenario)  # Loading the kernels takes memory too.
    tracemalloc.start()
    try:
        simulate(scenario.replace(N=10**6))
        assert tracemalloc.get_traced_memory()[1] < 10**6
    finally:
        tracemalloc.stop()


def test_population_and_classes_are_means_of_the_agents():
    scenario = Scenario(network="star", N=5, x0="random", T=20, seed=1)
    agents, classes = (simulate(scenario, record=record) for record in ("agents", "classes"))
    assert classes.units == ("k=1", "k=4")
    np.testing.assert_allclose(classes.x[:, :, 0], agents.x[:, :, 1:].mean(axis=2))
    np.testing.assert_array_equal(classes.x[:, :, 1], agents.x[:, :, 0])
    np.testing.assert_allclose(simulate(scenario).x[:, :, 0], agents.x.mean(axis=2))


def test_a_run_without_a_seed_reports_one_that_repeats_it():
    result = simulate(Scenario(network="erdos-renyi", N=30, x0=0.5, T=50))
    np.testing.assert_array_equal(simulate(result.scenario).x, result.x)
    other = result.scenario.replace(seed=result.scenario.seed + 1)
    assert not np.array_equal(simulate(other).x, result.x)


@pytest.mark.parametrize(
    ("T", "every", "times"),
    [(0, None, [0]), (10, 4, [0, 4, 8, 10]), (8, 4, [0, 4, 8]), (3, 10**30, [0, 3])],
)
def test_the_start_and_the_end_are_always_recorded(T, every, times):
    assert simulate(Scenario(T=T), every=every).times.tolist() == times


@pytest.mark.parametrize(
    ("x0", "expected"),
    [
        ("consensus", [[1, 0, 0]] * 4),
        ("uniform", [[1 / 3] * 3] * 4),
        ("camps", [[1, 0, 0]] * 2 + [[0, 1, 0]] * 2),
        (0.4, [[0.4, 0.3, 0.3]] * 4),
        ([0.2, 0.3, 0.5], [[0.2, 0.3, 0.5]] * 4),
        ([0, 1, 0, 0.5], [[0, 0.5, 0.5], [1, 0, 0], [0, 0.5, 0.5], [0.5, 0.25, 0.25]]),
        (np.eye(3)[[2, 1, 0, 0]], np.eye(3)[[2, 1, 0, 0]]),
    ],
)
def test_starting_states(x0, expected):
    result = simulate(Scenario(N=4, V=3, x0=x0, T=0), record="agents")
    np.testing.assert_allclose(result.x[0, 0], expected)


def test_a_random_start_is_uniform_and_differs_between_replicas():
    x = simulate(Scenario(V=3, x0="random", T=0, replicas=5000, seed=1), record="agents").x
    assert_moments(x[:, 0, 0, 0], 1 / 3, 1 / 18)


def test_any_group_can_be_the_second_camp():
    x = simulate(Scenario(network="star", N=4, camp="k=3", T=0), record="agents").x[0, 0, :, 0]
    assert x.tolist() == [0, 1, 1, 1]


def test_the_karate_club_s_camps_are_its_factions():
    x = simulate(Scenario(network="karate", x0="camps", T=0), record="agents").x[0, 0, :, 0]
    assert x.tolist() == [club == "Mr. Hi" for _, club in nx.karate_club_graph().nodes("club")]


shares = st.sampled_from([0, 0.5, 1]) | st.floats(0, 1)


@st.composite
def scenarios(draw):
    V = draw(st.integers(2, 4))
    columns = np.array(draw(st.lists(shares, min_size=V * V, max_size=V * V))).reshape(V, V)
    columns += np.diag(columns.sum(axis=0) < 1e-3)
    errors = draw(st.sampled_from([{"q": draw(shares)}, {"M": columns / columns.sum(axis=0)}]))
    network = draw(st.sampled_from(list(FAMILIES)))
    return Scenario(
        network=network,
        N=FAMILIES[network].fixed_size or 2 * draw(st.integers(1, 8)),
        V=V,
        L=draw(st.sampled_from([1, 2, 7, 50, 10**6])),
        lam=draw(st.just(1) | st.floats(1e-9, 1)),
        h=draw(shares),
        x0=draw(st.sampled_from(["consensus", "uniform", "random", "camps"]) | shares),
        order=draw(st.sampled_from(["sb", "bs"])),
        schedule=draw(st.sampled_from(["sweep", "random"])),
        integrator=draw(st.sampled_from(["token", "biss"])),
        limiter=draw(st.sampled_from(["biss", "external", "utterance"])),
        classes=draw(st.sampled_from(["degree", "community", "all"])),
        T=30,
        seed=draw(st.integers(0, 2**64 - 1)),
        **errors,
    )


@pytest.mark.parametrize("engine", ENGINES)
@given(scenarios())
def test_beliefs_stay_distributions(engine, scenario):
    record = "classes" if engine == "shmf" else "agents"
    x = simulate(scenario.replace(engine=engine), record=record).x
    assert np.all((x >= 0) & (x <= 1))
    np.testing.assert_allclose(x.sum(axis=3), 1, atol=1e-12)


def test_progress_ends_at_the_total():
    reports = []
    simulate(Scenario(T=500, replicas=3), progress=lambda *report: reports.append(report))
    assert reports[-1] == (1500, 1500)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"every": 1}, "half of this machine's memory"),
        ({"every": 0}, "every must be a whole number, 1 or more, but is 0"),
        ({"threads": 1.5}, "threads must be"),
        ({"record": "all"}, "record must be one of population, classes, agents"),
    ],
)
def test_impossible_requests_are_refused_up_front(options, message):
    with pytest.raises(ScenarioError, match=message):
        simulate(Scenario(T=10**14), **options)
