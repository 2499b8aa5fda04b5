import sys

import networkx as nx
import pandas as pd
import pytest

from scripts.processes import running, wait_until
from usm_core import Scenario, ScenarioError, exact_moments, read_network, simulate, sweep
from usm_core.cli import main
from usm_core.experiments import simulation, sweeps

SMALL = Scenario(lam=0.5, x0=0.5, T=400, replicas=6, seed=1)
VARY = {"q": [0, 0.002], "N": [4, 10]}


def test_variance_and_spread_match_the_exact_theory():
    scenario = Scenario(network="star", x0=0.5, schedule="random", replicas=400, seed=1)
    for row in sweep(scenario, {"h": [0.01, 0.9]}).to_frame().itertuples():
        exact = exact_moments(scenario.replace(h=row.h))
        assert row.variance == pytest.approx(exact.variance, abs=4 * row.variance_error)
        assert row.spread == pytest.approx(exact.spread, abs=4 * row.spread_error)


def test_runs_without_consensus_are_counted_and_bound_the_time():
    result = sweep(SMALL.replace(q=0, x0=0.3, replicas=1000), {"T": [1, 150, 3000]})
    none, some, every = result.to_frame().itertuples()
    assert (none.no_consensus, none.consensus_time, none.won_1) == (1000, 1, 0)
    assert some.won_1 + some.won_2 + some.no_consensus / 1000 == pytest.approx(1)
    assert 0 < some.no_consensus < 1000
    assert every.won_1 == pytest.approx(0.3, abs=4 * every.won_1_error)
    assert len(result.runs()) == 3000
    symbols = result.plot("consensus_time").data[0].marker.symbol
    assert symbols == ("triangle-up-open", "triangle-up-open", "circle")


def test_threads_and_slices_change_no_number(monkeypatch):
    expected = sweep(SMALL.replace(T=2500), VARY, threads=1).runs()
    monkeypatch.setattr(sweeps, "TASK_SECONDS", 1e-9)
    monkeypatch.setattr(simulation, "SLICE_SECONDS", 1e-5)
    pd.testing.assert_frame_equal(
        sweep(SMALL.replace(T=2500), VARY, threads=3).runs(), expected, check_exact=True
    )


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.*")}


@pytest.mark.parametrize(
    ("scenario", "vary", "difference"),
    [
        (SMALL.replace(seed=2), VARY, "its seed is 1, not 2"),
        (SMALL.replace(h=0.1), VARY, "its h is 0.5, not 0.1"),
        (SMALL, {"q": [0, 0.002]}, "it varies q over"),
    ],
)
def test_another_sweep_s_folder_is_refused(tmp_path, scenario, vary, difference):
    sweep(SMALL, VARY, out=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(ScenarioError, match=f"different sweep: {difference}"):
        sweep(scenario, vary, out=tmp_path)
    assert contents(tmp_path) == before


def test_a_folder_of_other_files_is_refused(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(ScenarioError, match="holds other files"):
        sweep(SMALL, VARY, out=tmp_path)


def test_a_drawn_seed_is_kept_and_a_damaged_cell_is_redone(tmp_path):
    sweep(SMALL.replace(seed=None), VARY, out=tmp_path)
    before = contents(tmp_path)
    (tmp_path / "cells/2.json").write_text('{"tally": [[1')
    sweep(SMALL.replace(seed=None), VARY, out=tmp_path)
    assert contents(tmp_path) == before


def test_flags_may_be_complete_only_with_a_varied_value(tmp_path):
    vary = ["--vary", "k=2,4", "--vary", "M=[[1,0],[0,1]],[[0.9,0],[0.1,1]]"]
    assert main(["sweep", "--N", "11", "--T", "10", *vary, "--out", str(tmp_path)]) == 0
    table = pd.read_csv(tmp_path / "results.csv")
    assert table[["k", "runs"]].to_numpy().tolist() == [[2, 100], [2, 100], [4, 100], [4, 100]]


def test_a_resumed_sweep_takes_the_folder_s_number_of_runs(tmp_path):
    begun = sweep(SMALL.replace(replicas=1), VARY, out=tmp_path).runs()
    (tmp_path / "cells/1.json").unlink()
    assert sweep(SMALL.replace(replicas=None), VARY, out=tmp_path).runs().equals(begun)


STUCK_AT_THE_FOURTH_CELL = """
import sys, threading
from usm_core import Scenario, sweep
from usm_core.experiments.sweeps.folder import Folder

def save(self, number, tally, original=Folder.save):
    if len(list(self.path.glob("cells/*.json"))) == 3:
        threading.Event().wait()
    original(self, number, tally)

Folder.save = save
sweep({scenario!r}, {vary!r}, out=sys.argv[1])
"""


def finished(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("cells/*.json")}


def test_a_killed_sweep_loses_no_cell_and_ends_with_the_same_table(tmp_path):
    whole, killed = tmp_path / "whole", tmp_path / "killed"
    sweep(SMALL, VARY, out=whole)
    script = STUCK_AT_THE_FOURTH_CELL.format(scenario=SMALL, vary=VARY)
    with running(sys.executable, "-c", script, killed) as process:
        wait_until(lambda: len(finished(killed)) == 3, process)
        process.kill()
    kept = finished(killed)
    assert len(kept) == 3
    sweep(SMALL, VARY, out=killed)
    assert kept.items() < finished(killed).items()
    for name in ("results.csv", "runs.csv"):
        assert (killed / name).read_text() == (whole / name).read_text()


@pytest.mark.parametrize(
    ("settings", "vary", "message"),
    [
        ({"prestige": 2}, {"network": ["star", "ring"]}, "network = ring: Prestige goes to"),
        ({}, {"classes": ["degree", "club"]}, "classes = club: .* no such attribute"),
        ({"x0": "camps", "camp": "k=9"}, {"network": ["star", "ring"]}, "ring: .* no such group"),
        ({"changes": [{"t": 5, "plant": 7, "variant": 2}]}, {"N": [10, 4]}, "N = 4: A change"),
        ({"engine": "shmf"}, {"dt": [0.1, 1]}, "dt = 1: The shmf engine needs"),
    ],
)
def test_a_later_cell_fails_before_any_work(tmp_path, settings, vary, message):
    def progress(done, total):
        pytest.fail("The sweep began.")

    with pytest.raises(ScenarioError, match=message):
        sweep(SMALL.replace(**settings), vary, out=tmp_path / "out", progress=progress)
    assert not (tmp_path / "out").exists()


def test_warnings_and_clips_are_those_of_simulate_also_after_a_resume(tmp_path):
    scenario = SMALL.replace(engine="weak-noise", limiter="external", T=60)
    with pytest.warns(UserWarning, match="ill-posed"):
        runs = [simulate(scenario.replace(order=order)) for order in ("sb", "bs")]
    clips = [run.clips for run in runs]
    assert min(clips) > 0
    for _ in range(2):
        with pytest.warns(UserWarning, match="^Where order = bs: The weak-noise") as caught:
            result = sweep(scenario, {"order": ["sb", "bs"]}, out=tmp_path)
        assert len(caught) == 1
        assert result.clips == sum(clips)
        assert result.notices == (
            f"Where order = bs: {runs[1].notices[0]}",
            f"A belief left the range [0, 1] and was clipped {sum(clips):,} times.",
        )
        table = pd.read_csv(tmp_path / "results.csv")
        assert table["clips"].tolist() == clips
        assert table["notices"].tolist() == [" ".join(run.notices) for run in runs]
        assert result.runs()["clips"][0] == simulate(scenario.replace(replicas=1)).clips
        (tmp_path / "cells/0.json").unlink()


def test_the_command_says_each_notice_once(tmp_path, capsys):
    flags = "--engine weak-noise --limiter external --order bs --T 50 --replicas 3 --x0 0.01"
    for _ in range(2):
        assert main(["sweep", *flags.split(), "--vary", "N=4,6", "--out", str(tmp_path)]) == 0
        warning, clips, _ = capsys.readouterr().err.splitlines()[-3:]
        assert warning.startswith("The weak-noise limit is ill-posed")
        assert f"clipped {pd.read_csv(tmp_path / 'results.csv')['clips'].sum():,} times" in clips


def test_network_files_are_varied_beside_families(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path.txt").write_text("from;to\na;b\nb;c\nc;d\n")
    (tmp_path / "=two.txt").write_text("from;to\na;b\nc;d\n")
    command = "sweep --N 11 --T 30 --x0 0.5 --replicas 2 --seed 1 --header yes --out out"
    command = [*command.split(), "--vary", "network=path.txt,star,=two.txt"]
    networks = [read_network(name, header=True) for name in ("path.txt", "=two.txt")]
    base = Scenario(network="star", N=11, T=30, x0=0.5, replicas=2, seed=1)
    expected = sweep(base, {"network": [networks[0], "star", networks[1]]}).to_frame()
    for _ in range(2):
        assert main(command) == 0
        assert "Where network = =two.txt: The network has 4 speakers" in capsys.readouterr().err
        table = pd.read_csv("out/results.csv")
        assert table["network"].tolist() == ["path.txt", "star", "'=two.txt"]
        assert table["mean"].tolist() == pytest.approx(expected["mean"].tolist(), rel=1e-12)
        (tmp_path / "out/cells/2.json").unlink()
    (tmp_path / "path.txt").write_text("from;to\na;b\nb;c\n")
    assert main(command) == 2
    assert "its network 'path.txt' has other speakers" in capsys.readouterr().err


def test_graphs_are_varied_and_named(tmp_path):
    graphs = [nx.path_graph(5), nx.Graph(nx.les_miserables_graph(), name="<b>novel"), "ring"]
    base = SMALL.replace(T=20)
    for _ in range(2):
        result = sweep(base, {"network": graphs}, out=tmp_path)
        names = ["network 1 (5 speakers)", "<b>novel", "ring"]
        assert result.to_frame()["network"].tolist() == names
    assert result.plot().data[0].x[1] == "&lt;b&gt;novel"
    alone = sweep(base.replace(network=graphs[1]), {"h": [0.5]}).to_frame()
    assert result.to_frame()["mean"][1] == alone["mean"][0]
    with pytest.raises(ScenarioError, match="'a' and 'b' are the same"):
        sweep(base, {"network": {"a": graphs[0], "b": nx.path_graph(5)}})


def test_any_spelling_of_a_name_and_labelled_starts_are_varied(tmp_path):
    vary = {"Lambda": [0.2], "x0": [{0: 1, 1: 0}, {0: 1, 1: 1}]}
    for _ in range(2):
        table = sweep(SMALL.replace(N=2, T=0), vary, out=tmp_path).to_frame()
        assert table[["lam", "mean"]].to_numpy().tolist() == [[0.2, 0.5], [0.2, 1]]
