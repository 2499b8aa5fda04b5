from itertools import product

import numpy as np
import pytest
from scipy.stats import binom, multinomial

from usm_core import Scenario, ScenarioError, predict, s_curve, simulate
from usm_core.engines import ENGINES
from usm_core.scenario import network_of
from usm_core.scenario.attention import attention_to

from .sampling import assert_mean, finals


@pytest.mark.parametrize("L", [3, 40], ids=["binary kernel", "general kernel"])
@pytest.mark.parametrize(("s", "a"), [(0.4, 0), (-0.3, 0), (0, 0.8), (0.4, -0.5)])
def test_one_interaction_moves_by_what_is_perceived(s, a, L):
    def perceived(x):
        u = 0.1 + 0.8 * np.arange(L + 1) / L
        u = u + a * u * (1 - u) * (2 * u - 1)
        return binom.pmf(range(L + 1), L, x) @ np.minimum(1, (1 + s) * u)

    scenario = Scenario(
        N=2, L=L, q=0.1, lam=0.5, h=0.3, x0=[0.8, 0.3], selection=s, regularisation=a
    )
    x = finals(scenario.replace(T=1, replicas=50_000, seed=1), "agents")[:, 0, 0]
    assert_mean(x, 0.4 + 0.5 * (0.7 * perceived(0.8) + 0.3 * perceived(0.3)))


def test_regularisation_is_neutral_with_two_tokens():
    scenario = Scenario(q=0, x0=0.3, T=200, seed=1)
    np.testing.assert_array_equal(
        simulate(scenario.replace(regularisation=1)).x, simulate(scenario).x
    )


@pytest.mark.parametrize(("L", "s"), [(2, 0.5), (4, 0.3)])
def test_a_large_population_follows_the_s_curve(L, s):
    scenario = Scenario(N=2000, k=4, L=L, lam=0.002, q=0, x0=0.05, selection=s, T=2000, seed=1)
    result = simulate(scenario, every=50)
    curve = s_curve(scenario, result.times)
    assert curve[0] == pytest.approx(0.05)
    assert curve[-1] > 0.98
    np.testing.assert_allclose(result.x[0, :, 0, 0], curve, atol=0.01)


def test_the_s_curve_holds_at_the_boundaries_and_for_long_utterances():
    scenario = Scenario(q=0, L=1000, selection=0.001, x0=0.01)
    assert s_curve(scenario, [1000]) == pytest.approx(0.01 * np.exp(0.3))
    assert [s_curve(scenario.replace(x0=x0), 50) for x0 in (0, 1)] == [0, 1]


@pytest.mark.parametrize(
    "change",
    [{"q": 0.01}, {"network": "star"}, {"L": 1}, {"selection": 2}, {"x0": "camps"}],
    ids=str,
)
def test_the_s_curve_is_refused_where_it_does_not_apply(change):
    with pytest.raises(ScenarioError, match="closed form needs"):
        s_curve(Scenario(q=0, x0=0.1, selection=0.1).replace(**change), [0])


@pytest.mark.parametrize(
    "setting", [{"selection": 0.1}, {"regularisation": 0.1}, {"prestige": 2}], ids=str
)
def test_no_engine_or_theory_ignores_a_setting(setting):
    scenario = Scenario(network="star", T=1, **setting)
    with pytest.raises(ScenarioError, match=f"does not cover {next(iter(setting))}"):
        predict(scenario)
    for engine in set(ENGINES) - {"usm"}:
        with pytest.raises(ScenarioError, match=f"does not cover {next(iter(setting))}"):
            simulate(scenario.replace(engine=engine))


@pytest.mark.parametrize("setting", [{"selection": -0.1}, {"regularisation": 0.1}], ids=str)
def test_what_needs_two_variants_says_so(setting):
    with pytest.raises(ScenarioError, match="defined for two variants"):
        Scenario(V=3, **setting)


@pytest.mark.parametrize(("V", "L"), [(2, 3), (2, 40), (3, 3), (4, 2)])
def test_the_favoured_variant_swells_and_the_others_shrink_in_proportion(V, L):
    x0, s, q = np.arange(1, V + 1) / sum(range(V + 1)), 0.6, 0.1
    M = np.where(np.eye(V), 1 - q, q / (V - 1))
    expected = np.zeros(V)
    for counts in (c for c in product(range(L + 1), repeat=V) if sum(c) == L):
        u = M @ counts / L
        favoured = min(1, (1 + s) * u[1])
        heard = np.where(np.arange(V) == 1, favoured, u * (1 - favoured) / (1 - u[1]))
        expected += multinomial.pmf(counts, L, x0) * heard
    scenario = Scenario(N=2, V=V, L=L, q=q, lam=1, x0=[x0.tolist()], selection=s, favoured=2)
    x = finals(scenario.replace(T=1, replicas=20_000, seed=1), "agents")[:, 0]
    for v in range(V):
        assert_mean(x[:, v], expected[v])


@pytest.mark.parametrize(("V", "L"), [(2, 2), (2, 40), (3, 2)])
def test_selection_for_another_variant_leaves_a_unanimous_population_alone(V, L):
    scenario = Scenario(V=V, L=L, q=0, selection=0.1, favoured=2, T=200, seed=1)
    assert simulate(scenario).x[0, -1, 0, 0] == pytest.approx(1, abs=1e-12)


def test_a_negative_selection_keeps_its_numbers_and_gets_a_notice():
    with pytest.warns(UserWarning, match="erodes variant 1"):
        result = simulate(Scenario(q=0, selection=-0.1, T=20, seed=1))
    assert result.x[0, -1, 0, 0] == 0.5431244680277266
    assert "favoured = 2" in result.notices[0]


def test_the_s_curve_of_a_third_variant():
    scenario = Scenario(N=2000, k=4, lam=0.002, q=0, x0=[0.6, 0.35, 0.05], V=3, T=2000, seed=1)
    result = simulate(scenario := scenario.replace(selection=0.5, favoured=3), every=100)
    np.testing.assert_allclose(result.x[0, :, 0, 0], s_curve(scenario, result.times), atol=0.01)


@pytest.mark.parametrize(
    ("group", "members"), [("hubs", [0, 32, 33]), ("k=9", [1]), ("club=Officer", [9, 14, 15])]
)
def test_who_is_prestigious(group, members):
    scenario = Scenario(network="karate", prestige=3, prestigious=group, seed=0)
    attention = attention_to(scenario, network_of(scenario))
    assert set(attention) == {0.5, 0.75}
    assert np.flatnonzero(attention == 0.75)[:3].tolist() == members


def test_an_unknown_group_is_named():
    with pytest.raises(ScenarioError, match="'club=None', but there is no such group"):
        simulate(Scenario(network="karate", prestige=2, prestigious="club=None"))
