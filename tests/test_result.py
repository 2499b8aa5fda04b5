import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from usm_core import Scenario, simulate
from usm_core.experiments import result


def test_the_table_is_tidy():
    run = simulate(Scenario(network="star", V=3, T=2, replicas=2, seed=1), record="classes")
    table = run.to_frame()
    assert list(table) == ["replica", "t", "unit", "x1", "x2", "x3"]
    assert len(table) == 12
    row = table.query("replica == 1 and t == 2 and unit == 'k=9'")
    np.testing.assert_array_equal(row[["x1", "x2", "x3"]].to_numpy()[0], run.x[1, 2, 1])


def test_csv_keeps_every_digit_across_parts(monkeypatch):
    monkeypatch.setattr(result, "_ROWS_PER_WRITE", 7)
    run, stream = simulate(Scenario(T=30, seed=1)), io.StringIO()
    result.write_csv(run, stream)
    read = pd.read_csv(io.StringIO(stream.getvalue()))
    pd.testing.assert_frame_equal(read, run.to_frame(), check_exact=True)


def test_labels_stay_text():
    run = simulate(Scenario(network=nx.Graph([("=1+1", "<b>Ann, B</b>")]), T=0), record="agents")
    stream = io.StringIO()
    result.write_csv(run, stream)
    assert stream.getvalue().splitlines()[1:] == [
        "0,0,'=1+1,1.0,0.0",
        '0,0,"<b>Ann, B</b>",1.0,0.0',
    ]
    assert run.plot().data[1].name == "&lt;b&gt;Ann, B&lt;/b&gt;"


@pytest.mark.parametrize(
    ("settings", "record", "names"),
    [
        ({}, "population", ["USM"]),
        ({"engine": "shmf", "replicas": 2}, "population", ["sHMF", "sHMF"]),
        ({"V": 3}, "population", ["variant 1", "variant 2", "variant 3"]),
        ({"network": "star"}, "classes", ["k=1", "k=9"]),
    ],
)
def test_the_plot_shows_what_was_recorded(settings, record, names):
    run = simulate(Scenario(T=20, seed=1, **settings), record=record)
    figure = run.plot()
    assert [trace.name for trace in figure.data] == names
    np.testing.assert_array_equal(figure.data[0].y, run.x[0, :, 0, 0])


def test_a_crowded_plot_says_what_it_leaves_out():
    figure = simulate(Scenario(T=1, replicas=100)).plot()
    assert figure.layout.title.text == "The first 60 of 100 lines"
