"""What a researcher brings from pandas and NetworkX."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from usm_core import Scenario, ScenarioError, simulate
from usm_core.cli import main

GRAPH = nx.path_graph(["Ann", "Bo", "Cy"])
BELIEFS = {"Cy": 0.75, "Ann": 0.25, "Bo": 0.5}


def start(x0, network=GRAPH, **more):
    result = simulate(Scenario(network=network, x0=x0, T=0, **more), record="agents")
    return result.x[0, 0, :, 0].tolist()


@pytest.mark.parametrize(
    "x0",
    [
        BELIEFS,
        pd.Series(BELIEFS),
        {name: [x, 1 - x] for name, x in BELIEFS.items()},
        pd.DataFrame({"a": BELIEFS}).eval("b = 1 - a"),
        pd.Series([0.25, 0.5, 0.75]),
    ],
    ids=["dict", "Series", "rows", "DataFrame", "no labels"],
)
def test_beliefs_are_matched_by_label(x0):
    assert start(x0) == [0.25, 0.5, 0.75]


def test_numbers_are_labels_too():
    assert start(pd.Series([0, 0.5, 1]), nx.path_graph([2, 0, 1])) == [1, 0, 0.5]
    assert start({2: 1, 0: 0, 1: 0.5}, "star", N=3) == [0, 0.5, 1]


def test_the_labels_outlive_a_file_a_flag_and_a_reordered_graph(tmp_path, capsys):
    Scenario(network=GRAPH, x0=BELIEFS).save(tmp_path / "s.json")
    x0 = Scenario.load(tmp_path / "s.json").x0
    assert start(x0, nx.path_graph(["Cy", "Bo", "Ann"])) == [0.75, 0.5, 0.25]
    assert main(["run", "--N=2", "--T=0", "--record=agents", '--x0={"1": 1, "0": 0}']) == 0
    assert capsys.readouterr().out.splitlines()[1] == "0,0,0,0.0,1.0"


def test_a_node_without_ties_may_have_a_belief():
    graph = GRAPH.copy()
    graph.add_node("Di")
    assert start(BELIEFS | {"Di": 1}, graph) == [0.25, 0.5, 0.75]


@pytest.mark.parametrize(
    ("x0", "message"),
    [
        ({"Ann": 1, "Bo": 1}, "no belief for 'Cy'"),
        (BELIEFS | {"Di": 1}, "names 'Di'"),
        (BELIEFS | {"Bo": np.nan}, "has nan for 'Bo'"),
        (pd.Series([1, 1, 0], ["Ann", "Ann", "Bo"]), "2 beliefs for 'Ann'"),
        (BELIEFS | {"Bo": [0.5, 0.5]}, "all speakers a number"),
    ],
)
def test_beliefs_that_do_not_match_are_named(x0, message):
    with pytest.raises(ScenarioError, match=message):
        Scenario(network=GRAPH, x0=x0)


@pytest.mark.parametrize("blank", [float("nan"), pd.NA, pd.NaT], ids=repr)
def test_a_blank_cell_is_no_speaker(blank):
    graph = nx.Graph([("Ann", "Bo"), ("Bo", blank), (blank, "Ann")])
    result = simulate(Scenario(network=graph, T=0), record="agents")
    assert result.units == ("Ann", "Bo")
    assert any("missing values" in notice for notice in result.notices)


def test_an_attribute_named_by_a_year(tmp_path, capsys):
    graph = GRAPH.copy()
    nx.set_node_attributes(graph, {"Ann": "a", "Bo": "b", "Cy": "a"}, 2020)
    scenario = Scenario(network=graph, classes=2020, T=0)
    assert simulate(scenario, record="classes").units == ("2020=a", "2020=b")
    scenario.replace(classes=None).save(tmp_path / "s.json")
    assert main(["run", str(tmp_path / "s.json"), "--classes", "2020", "--record", "classes"]) == 0
    assert "2020=b" in capsys.readouterr().out
