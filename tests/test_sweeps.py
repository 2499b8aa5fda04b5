import subprocess
from contextlib import ExitStack

import numpy as np
import pandas as pd
import pytest

from scripts.processes import free_port, installed, running, wait_until
from usm_core import Scenario, ScenarioError, exact_moments, simulate, simulation, sweep
from usm_core.cli import main
from usm_core.experiments import sweeps

SMALL = Scenario(lam=0.5, x0=0.5, T=400, replicas=6, seed=1)
VARY = {"q": [0, 0.002], "N": [4, 10]}


def test_outcomes_are_what_the_runs_show():
    scenario = SMALL.replace(N=4, V=3, q=0.01, T=150, replicas=30)
    x = simulate(scenario, record="agents", every=1).x
    runs = sweep(scenario, {"h": [0.5]}).runs()
    assert 0 < runs["consensus"].sum() < 30
    assert runs["switches"].sum() > 0
    for run, agents in zip(runs.itertuples(), x, strict=True):
        mean = agents.mean(axis=1)
        held = mean.argmax(axis=1)[mean.max(axis=1) > 0.9]
        times, winners = np.nonzero(agents.min(axis=1) >= 0.99)
        assert run.mean == pytest.approx(mean[75:, 0].mean())
        assert run.variance == pytest.approx(mean[75:, 0].var())
        assert run.spread == pytest.approx(agents[75:, :, 0].var(axis=1).mean())
        assert run.convention == pytest.approx((mean[75:].max(axis=1) > 0.9).mean())
        assert run.switches == np.count_nonzero(np.diff(held))
        if len(times):
            assert (run.consensus_time, run.winner) == (times[0], winners[0] + 1)
        else:
            assert (run.consensus, run.consensus_time, run.winner) == (False, pd.NA, pd.NA)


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


USM, DASK = installed("usm"), installed("dask")
LONG = ["sweep", "--N", 50, "--x0", 0.5, "--replicas", 40, "--seed", 1]
LONG += ["--vary", "q=0.001,0.002,0.003,0.004,0.005,0.006", "--vary", "h=0.1,0.3,0.5,0.7,0.9"]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    out = tmp_path_factory.mktemp("sweep")
    main([*map(str, LONG), "--out", str(out)])
    return [(out / name).read_text() for name in ("results.csv", "runs.csv")]


def finished(folder):
    return {path: path.stat().st_mtime_ns for path in folder.glob("cells/*.json")}


def test_a_killed_sweep_loses_no_cell_and_ends_with_the_same_table(tmp_path, undisturbed):
    with running(USM, *LONG, "--threads", 1, "--out", tmp_path) as process:
        wait_until(lambda: len(finished(tmp_path)) >= 3, process)
        process.kill()
    kept = finished(tmp_path)
    assert len(kept) < 30
    main([*map(str, LONG), "--out", str(tmp_path)])
    assert kept.items() <= finished(tmp_path).items()
    assert [(tmp_path / name).read_text() for name in ("results.csv", "runs.csv")] == undisturbed


def test_a_cluster_gives_the_same_table_though_a_worker_dies(tmp_path, undisturbed):
    from distributed import Client

    port, out = free_port(), tmp_path / "out"
    address, quiet = f"tcp://127.0.0.1:{port}", {"stderr": subprocess.DEVNULL, "cwd": tmp_path}
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        stack.enter_context(running(DASK, "scheduler", "--port", port, *local, **quiet))
        workers = [
            stack.enter_context(
                running(DASK, "worker", address, "--no-nanny", "--nthreads", 1, *local, **quiet)
            )
            for _ in range(2)
        ]
        with Client(address, timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
        process = stack.enter_context(running(USM, *LONG, "--scheduler", address, "--out", out))
        wait_until(lambda: finished(out), process)
        workers[0].kill()
        assert len(finished(out)) < 30
        assert process.wait(240) == 0
    assert [(out / name).read_text() for name in ("results.csv", "runs.csv")] == undisturbed


def test_an_absent_scheduler_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(sweeps.workers, "CONNECT_SECONDS", 0.2)
    with pytest.raises(ScenarioError, match="Cannot reach a Dask scheduler"):
        sweep(SMALL, VARY, scheduler=f"tcp://127.0.0.1:{free_port()}", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
