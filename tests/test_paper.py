import re
from dataclasses import replace
from functools import partial
from urllib.parse import unquote

import numpy as np
import pandas as pd
import pytest
from plotly.graph_objects import Figure

from components.pages.paper import _query, computing, shelf
from components.pages.paper.computing import Computation, computation_of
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
    # A step's results are kept on disk by their declared shape.
    assert not tasks or tasks[-1].run().shape == tasks[-1].shape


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


def step(page):
    page.call("compute", {("paper-step", "n_intervals"): page["paper-step"]["max_intervals"]})
    return page["paper-progress"]["data"]


@pytest.fixture
def cold(monkeypatch, tmp_path):
    """A server that has computed nothing, and takes one task a step."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(computing, "STEP_SECONDS", 0)
    computation_of.cache_clear()
    yield
    computation_of.cache_clear()


def test_visitors_share_the_work_on_the_linked_figure(page_at, cold):
    name, steps = "regular-trajectories", []
    for page in (page_at("/paper"), page_at("/paper")):
        page.props["address"] = {"hash": f"#{name}"}
        while step(page)[name] != 1:
            assert list(page["paper-progress"]["data"]) == [name]
        steps.append(page["paper-step"]["max_intervals"])
        table = unquote(page[f"{name}-data"]["href"].partition(",")[2])
        assert table == reproduce(name).data.to_csv(index=False)
    assert steps[0] > steps[1] == 1


def test_the_figures_come_in_reading_order_unless_they_are_stopped(page_at, cold):
    page = page_at("/paper")
    page.call("start_or_stop", {("two-agents-compute", "n_clicks"): 1}, "two-agents-wanted")
    step(page)
    assert step(page) == {"reduction": 1, "phase-diagram": 1}
    for name in FIGURES:
        page.call("start_or_stop", {("compute-all", "n_clicks"): 1}, f"{name}-wanted")
    page.call("compute", status=204)


def steps_to_finish(computation):
    steps = 0
    while not computation.report:
        computation.step()
        steps += 1
    return steps


def test_another_worker_computes_only_what_is_missing_or_damaged(cold):
    first, second, third = (Computation("ill-posed", shelf.open_shelf()) for _ in range(3))
    assert steps_to_finish(first) == len(first.tasks) + 1
    assert steps_to_finish(second) == 1
    lost, changed, *_ = first.shelf.folder.iterdir()
    lost.unlink()
    changed.write_bytes(changed.read_bytes()[:-8] + bytes(8))
    assert steps_to_finish(third) == 3
    assert first.report.data.equals(second.report.data)
    assert first.report.data.equals(third.report.data)


def test_with_nowhere_to_write_a_figure_is_still_computed(cold, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setattr(shelf, "_places", lambda: [tmp_path / "file"])
    assert shelf.open_shelf().folder is None
    computation = Computation("ill-posed", shelf.Shelf(tmp_path / "gone"))
    assert steps_to_finish(computation) == len(computation.tasks) + 1


def test_other_sources_or_another_release_get_another_folder(monkeypatch, tmp_path):
    assert shelf.origin(tmp_path) is None
    origins = set()
    for source, release in [("a = 1", "1"), ("a = 2", "1"), ("a = 2", "2")]:
        (tmp_path / "model.py").write_text(source)
        monkeypatch.setattr("usm_core.__version__", release)
        origins.add(shelf.origin(tmp_path))
    assert len(origins) == 3
