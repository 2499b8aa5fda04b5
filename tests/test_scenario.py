import json
import pickle
import re
import sys
from types import ModuleType

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from usm_core import Scenario, ScenarioError, simulate
from usm_core.scenario.parameters import FIELDS
from usm_core.scenario.spelling import parse, spell

M = [[0.9, 0.2], [0.1, 0.8]]


def test_the_defaults_are_the_paper_s():
    s = Scenario()
    assert (s.network, s.N, s.k, s.L, s.lam, s.h) == ("regular", 10, 3, 2, 0.1, 0.5)
    assert (s.q, s.V, s.T, s.x0) == (0.001, 2, 10_000, "consensus")
    assert (s.order, s.schedule, s.engine, s.integrator) == ("sb", "sweep", "usm", "token")


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"N": 11}, "A 3-regular network needs an even number of agents, but N is 11"),
        ({"N": 1}, "N must be a whole number from 2 to"),
        ({"N": 2.5}, "but is 2.5"),
        ({"L": True}, "L must be a whole number"),
        ({"lam": 0}, "lam must be a number above 0 and at most 1, but is 0"),
        ({"h": float("nan")}, "h must be a number from 0 to 1, but is nan"),
        ({"k": 10}, "at most 9, but k is 10"),
        ({"network": "ring", "k": 3}, "needs an even k, but k is 3"),
        ({"network": "star", "k": 3}, "this network has no k"),
        ({"network": "karate", "N": 10}, "has 34 speakers, but N is 10"),
        ({"network": "complete", "N": 10**6}, "499,999,500,000 edges"),
        ({"network": "communities", "groups": 11}, "cannot form 11 groups"),
        ({"network": "tree"}, "network must be one of regular, star"),
        ({"network": nx.empty_graph(3)}, "at least one tie"),
        (
            {"network": nx.Graph([(0, 1, {"weight": -1})]), "weighted": True},
            "between '0' and '1' has -1",
        ),
        ({"camp": "k=3", "x0": 0.5}, "camp needs x0 = camps"),
        ({"changes": [{"t": 5, "N": 20}]}, "A change has a time t"),
        ({"changes": [{"t": 5, "q": 2}]}, "In the change at t = 5: q must be"),
        ({"changes": [{"t": 5, "plant": 0, "variant": 3}]}, "variants 1 to 2"),
        ({"network": {"nodes": ["a"], "edges": [[0, 1]]}}, "but one is [0, 1]"),
        ({"weighted": True}, "this network has no weights"),
        ({"network": "karate", "weighted": True, "schedule": "sweep"}, "Use schedule = random"),
        ({"M": [[0.9, 0.1], [0.2, 0.8]]}, "column 1 sums to 1.1"),
        ({"M": [[1, 0]]}, "square matrix"),
        ({"M": [[1.5, 0], [-0.5, 1]]}, "numbers from 0 to 1"),
        ({"M": M, "V": 3}, "M is for 2 variants, but V is 3"),
        ({"M": M, "q": 0.1}, "M replaces q"),
        ({"x0": 2}, "x0 must be consensus, uniform, random, camps, a number"),
        ({"x0": [0.1] * 3}, "this one has 3 numbers"),
        ({"x0": [0.5, 0.6]}, "sums to 1.1"),
        ({"order": "x"}, "order must be one of sb, bs, but is 'x'"),
        ({"lamda": 0.1}, "Did you mean lam?"),
        ({"lambda": 0.1, "lam": 0.2}, "are the same parameter"),
        ({"favoured": 3}, "only V = 2 variants"),
    ],
)
def test_an_error_names_the_value_and_the_rule(parameters, message):
    with pytest.raises(ScenarioError, match=re.escape(message)):
        Scenario(**parameters)


json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["nodes", "edges", "weights", "t", "q", "plant"]), inner)
    ),
    max_leaves=6,
)


@pytest.mark.parametrize("name", FIELDS)
@given(value=json_values)
def test_any_value_gives_a_scenario_or_a_clear_error(name, value):
    try:
        scenario = Scenario(**{name: value})
    except ScenarioError as error:
        message = str(error)
    else:
        assert scenario.replace() == scenario
        return
    assert message.endswith(".")


def test_it_is_frozen_hashable_and_picklable():
    scenario = Scenario(M=np.array(M), N=np.int64(12))
    with pytest.raises(ValueError, match="frozen"):
        scenario.N = 20
    assert {scenario: 1}[pickle.loads(pickle.dumps(scenario))] == 1
    assert Scenario(k=3) == Scenario()


def test_replace_works_defaults_out_afresh():
    assert Scenario().replace(N=2).k == 1
    assert Scenario(N=2).replace(N=20).k == 3
    assert Scenario(k=4).replace(network="star").k is None
    assert Scenario(N=20).replace(network="karate").N == 34
    assert Scenario(q=0.1).replace(M=M).q is None
    assert Scenario(M=M).replace(q=0.1).M is None


def test_a_saved_scenario_gives_the_same_run(tmp_path):
    scenario = Scenario(network=nx.karate_club_graph(), weighted=True, M=M, T=20, seed=2**64 - 1)
    scenario.save(tmp_path / "s.json")
    assert json.loads((tmp_path / "s.json").read_text())["version"] == 2
    loaded = Scenario.load(tmp_path / "s.json")
    assert loaded == scenario
    np.testing.assert_array_equal(simulate(loaded).x, simulate(scenario).x)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_a_windows_editor_loads(tmp_path, encoding):
    (tmp_path / "s.json").write_text('{\r\n"N": 20}\r\n', encoding)
    assert Scenario.load(tmp_path / "s.json").N == 20


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"N": 20,\n"q"}', "line 2"),
        ('{"N": 20, "N": 30}', "'N' is given twice"),
        ("[1]", "must hold a JSON object"),
        ('{"version": 99}', "format version 99"),
        ("[" * 10**5, "nested too deeply"),
        ('{"version": "1"}', "in quotes, which makes it text"),
        ('{"version": true}', "must be a whole number"),
        ('{"given": "N"}', "must list parameters"),
        ('{"vary": {"q": 0.1}}', '"vary" must be'),
    ],
    ids=["syntax", "repeat", "list", "version", "nesting", "quotes", "truth", "given", "vary"],
)
def test_a_bad_file_is_explained(tmp_path, text, message):
    (tmp_path / "s.json").write_text(text)
    with pytest.raises(ScenarioError, match=message):
        Scenario.load(tmp_path / "s.json")


@given(st.floats(0, 1), st.integers(0, 2**64 - 1))
def test_text_round_trips(q, seed):
    assert parse("q", spell(q)) == q
    assert parse("seed", spell(seed)) == seed
    assert parse("T", " 1e4 ") == 10_000


def test_a_scenario_can_be_made_while_another_thread_imports_networkx(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", ModuleType("networkx"))
    assert Scenario(network="star").network == "star"
