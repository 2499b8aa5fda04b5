"""Sweeps on a real Dask cluster on loopback."""

import os
import subprocess
from contextlib import ExitStack, contextmanager

import pytest
from distributed import Client

from scripts.processes import PATIENCE, free_port, installed, running, wait_until
from usm_core import Scenario, ScenarioError, sweep
from usm_core.experiments.sweeps import cluster

SMALL = Scenario(lam=0.5, x0=0.5, T=2500, replicas=6, seed=1)
VARY = {"q": [0, 0.002], "N": [4, 10]}
DASK = installed("dask")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
QUIET = {"stderr": subprocess.DEVNULL}

#: What a worker runs before it joins.
DIES_AT_A_TASK = """
import os
from usm_core.experiments.sweeps import cluster
cluster.measure = lambda task: os._exit(1)
"""
OTHER_RELEASE = "import usm_core.version; usm_core.version.__version__ = '0.0.1'"
NO_PACKAGE = "import sys; sys.modules['usm_core'] = None"
OTHER_DASK_THAT_FAILS = """
from distributed import versions
from usm_core.experiments.sweeps import cluster
def pretended(names, real=versions.get_package_info):
    return real(names) | {"distributed": "2025.1.0"}
versions.get_package_info = pretended
cluster.measure = lambda task: task.missing
"""


@contextmanager
def scheduler(folder, allowed_failures):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    env = os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": str(allowed_failures)}
    with (
        running(DASK, "scheduler", "--port", port, *LOOPBACK, cwd=folder, env=env, **QUIET) as run,
        Client(address, timeout=PATIENCE, set_as_default=False) as client,
    ):
        yield address, client, run


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    with scheduler(tmp_path_factory.mktemp("scheduler"), allowed_failures=0) as started:
        yield started


@contextmanager
def worker(address, client, folder, preload="pass"):
    script = folder / f"preload_{free_port()}.py"
    script.write_text(preload)
    options = ["--no-nanny", "--nthreads", 1, "--preload", script, *LOOPBACK]
    before = set(client.nthreads())
    with running(DASK, "worker", address, *options, cwd=folder, **QUIET) as process:
        wait_until(lambda: set(client.nthreads()) - before, process)
        joined = set(client.nthreads()) - before
        yield process
    wait_until(lambda: not joined & set(client.nthreads()))


def test_the_table_is_the_local_one_though_a_worker_dies_at_its_task(tmp_path):
    with scheduler(tmp_path, allowed_failures=3) as (address, client, _), ExitStack() as stack:
        doomed = stack.enter_context(worker(address, client, tmp_path, DIES_AT_A_TASK))
        stack.enter_context(worker(address, client, tmp_path))
        result = sweep(SMALL, VARY, scheduler=address)
        assert doomed.wait(PATIENCE) == 1
    assert result.runs().equals(sweep(SMALL, VARY).runs())


@pytest.mark.filterwarnings("ignore:This machine has Dask", "ignore:The Dask cluster")
@pytest.mark.parametrize(
    ("preload", "message"),
    [
        (DIES_AT_A_TASK, "Every worker that tried one of the sweep's tasks died"),
        (OTHER_RELEASE, "The worker at .* has release 0.0.1 of USM Explorer"),
        (NO_PACKAGE, "The worker at .* cannot import USM Explorer"),
        (OTHER_DASK_THAT_FAILS, "failed on .*AttributeError.* has Dask .* worker at .* 2025.1.0"),
    ],
    ids=["killed", "another release", "no package", "another Dask"],
)
def test_a_faulty_worker_is_explained(shared, tmp_path, preload, message):
    address, client, _ = shared
    with worker(address, client, tmp_path, preload), pytest.raises(ScenarioError, match=message):
        sweep(SMALL, {"q": [0]}, scheduler=address)


def test_a_cluster_without_workers_is_announced_and_then_given_up(shared, monkeypatch):
    monkeypatch.setattr(cluster, "CHECK_SECONDS", 0)
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 0)
    with (
        pytest.warns(UserWarning, match="has no workers"),
        pytest.raises(ScenarioError, match="Start one with: dask worker tcp://127"),
    ):
        sweep(SMALL, VARY, scheduler=shared[0])


@pytest.mark.filterwarnings("ignore:The Dask cluster")
def test_a_scheduler_that_goes_away_is_explained(tmp_path):
    with scheduler(tmp_path, allowed_failures=0) as (address, client, process):
        client.close()
        with pytest.raises(ScenarioError, match="went away"):
            sweep(SMALL, VARY, scheduler=address, progress=lambda *_: process.kill())


def test_an_absent_scheduler_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with pytest.raises(ScenarioError, match="Cannot reach a Dask scheduler"):
        sweep(SMALL, VARY, scheduler=f"tcp://127.0.0.1:{free_port()}", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
