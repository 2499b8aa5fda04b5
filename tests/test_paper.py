import re
from dataclasses import replace
from functools import partial
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

from components.pages.paper import _query
from components.pages.paper.computing import computation_of
from components.server import links
from usm_core import Scenario, reproduce
from usm_core.cli import main
from usm_core.experiments.paper import FIGURES, SEED

from .sampling import final_means

#: Which of the paper's claims hold, figure by figure.
AGREES = {
    "two-agents": [True, True, False, True, False, True],
    "reduction": [True, True, False],
    "phase-diagram": [True, True, True, False],
    "regular-trajectories": [True, True],
    "regular-histograms": [True, True, False],
    "star-trajectories": [True, True, False],
    "star-histograms": [True, False, True, True],
    "schemes": [True, False, False, True, True, True],
    "ill-posed": [True, True],
}
#: Costly series on which no verdict rests, by words that their tasks' keys hold.
ONLY_DRAWN = {
    "two-agents": [{"Kramers–Moyal"}, {"weak noise, u clipped"}],
    "star-histograms": [
        {"N = 100, h = 0.9", "token"},
        {"N = 100, h = 0.9", "biss"},
        {"N = 100, h = 0.1", "token"},
        {"N = 10, h = 0.1"},
    ],
}


def thinned(name, seed):
    """The figure's tasks. In a series that is only drawn, the first stands in for the rest."""
    tasks = FIGURES[name].tasks(seed)
    for words in ONLY_DRAWN.get(name, []):
        series = [n for n, task in enumerate(tasks) if words <= set(task.key)]
        part = tasks[series[0]].run()
        assert tasks[series[0]].could_give(part)
        for n in series:
            tasks[n] = replace(tasks[n], run=partial(np.resize, part, tasks[n].shape))
    return tasks


@pytest.mark.parametrize("name", FIGURES)
def test_every_verdict_at_the_paper_s_size(name, monkeypatch):
    tasks = thinned(name, SEED)
    monkeypatch.setitem(FIGURES, name, replace(FIGURES[name], tasks=lambda seed: tasks))
    report = reproduce(name)
    assert [finding.agrees for finding in report.findings] == AGREES[name]
    assert not any("nan" in finding.measured.split() for finding in report.findings)
    assert all(Figure(chart).data for chart in report.charts.values())
    assert len(report.data)


def test_the_command_writes_a_page_and_the_data(tmp_path):
    assert main(["reproduce", "4", "phase-diagram", "--seed", "7", "--out", str(tmp_path)]) == 0
    assert len(list(tmp_path.iterdir())) == 6
    data = pd.read_csv(tmp_path / "regular-trajectories.csv")
    last = data.query("N == 100 and engine == 'shmf' and t == 10000")["x1"].item()
    assert last == final_means(Scenario(N=100, engine="shmf", seed=7))[0]
    text = (tmp_path / "phase-diagram.html").read_text("utf-8")
    assert "Disagrees" in text
    assert not re.search(r"<(script|link)[^>]* (src|href)=", text)


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_s_scenarios_open_in_explore(name):
    for scenario in FIGURES[name].scenarios.values():
        opened = links.from_query(_query(scenario))
        assert opened.replace(replicas=None) == scenario.replace(seed=1, replicas=None)


def test_visitors_share_the_work_on_a_figure(page_at):
    computation_of.cache_clear()
    name, steps = "regular-trajectories", []
    for page in (page_at("/paper"), page_at("/paper")):
        page.call("compute", status=204)
        page[f"{name}-wanted"]["data"] = True
        while page["paper-progress"]["data"].get(name) != 1:
            page.call(
                "compute", {("paper-step", "n_intervals"): page["paper-step"]["max_intervals"]}
            )
        steps.append(page["paper-step"]["max_intervals"])
        table = unquote(page[f"{name}-data"]["href"].partition(",")[2])
        assert table == reproduce(name).data.to_csv(index=False)
    assert steps[0] > steps[1] == 1
