"""Charts laid out for a paper or a slide."""

import numpy as np
import pytest
from plotly.graph_objects import Figure

from usm_core import Scenario
from usm_core.plots import phase, trajectory
from usm_core.plots.printing import SIZES, for_print
from usm_core.scenario import network_of
from usm_core.theory.assessment import assess_roughly


def lines(count):
    data = {"x": [100, 250], "y": [0.4, 0.6]}
    return trajectory.of_lines(
        [trajectory.Line(f"class {n}", "#000000", data=data) for n in range(count)], "share"
    )


@pytest.mark.parametrize("size", SIZES.values())
def test_time_is_fitted_to_the_data_and_shares_keep_their_scale(size):
    chart = lines(1)
    chart["layout"]["xaxis"]["range"] = [100, 12_000]
    layout = Figure(for_print(chart, size)).layout
    assert (layout.xaxis.range, layout.yaxis.range) == ((100, 250), (-0.03, 1.03))
    assert (layout.width, layout.template.layout.font.size) == (size.width, size.type)
    assert chart["layout"]["xaxis"]["range"] == [100, 12_000]


def test_every_line_that_is_drawn_is_in_the_legend_which_gets_room():
    chart = lines(20)
    chart["data"][0]["visible"] = "legendonly"
    few, many = (for_print(each, SIZES["column"]) for each in (lines(2), chart))
    assert many["layout"]["showlegend"]
    assert [trace["showlegend"] for trace in many["data"]] == [True] * 19
    assert many["layout"]["height"] > few["layout"]["height"]


def test_the_reader_is_not_here():
    scenario = Scenario(N=26, q=0.02, seed=1)
    chart = phase.for_scenario(assess_roughly(scenario, network_of(scenario)))
    for figure, is_marked in [(chart, True), (for_print(chart, SIZES["slide"]), False)]:
        assert any(np.array_equal(trace["y"], [0.02]) for trace in figure["data"]) == is_marked
