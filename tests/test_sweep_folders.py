"""Sweep folders as each format version wrote them. Never regenerate the saved ones."""

import json
import shutil
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from usm_core import Scenario, ScenarioError, sweep

SAVED = Path(__file__).parent / "saved"
LONG = Scenario(N=4, lam=0.5, x0=0.5, T=20_000, replicas=3, seed=1)
RATES = {"q": [0, 0.002, 0.01]}
NETWORKS = {"network": {"path": nx.path_graph(4), "star": "star"}, "q": [0, 0.01]}
OLD = "version-1-long-runs/sweep"


def copy_of(name, tmp_path):
    return Path(shutil.copytree(SAVED / name, tmp_path / "sweep"))


def assert_tables_are_as_saved(folder, name):
    for table in ("results.csv", "runs.csv"):
        saved = pd.read_csv(SAVED / name / table)
        pd.testing.assert_frame_equal(pd.read_csv(folder / table)[list(saved)], saved, rtol=1e-12)


def versions(folder):
    return {json.loads(path.read_text())["version"] for path in folder.rglob("*.json")}


@pytest.mark.parametrize("missing", [[], [0, 1, 2, 3]], ids=["opened", "recomputed"])
def test_a_folder_of_version_2_gives_its_tables(tmp_path, missing):
    folder = copy_of("version-2/sweep", tmp_path)
    for number in missing:
        (folder / f"cells/{number}.json").unlink()
    sweep(LONG.replace(seed=None, replicas=None), NETWORKS, out=folder)
    assert_tables_are_as_saved(folder, "version-2/sweep")
    assert versions(folder) == {2}


@pytest.mark.parametrize("missing", [[], [0, 2]], ids=["finished", "half finished"])
def test_a_folder_of_version_1_keeps_its_definitions_and_says_so(tmp_path, missing):
    folder = copy_of(OLD, tmp_path)
    for name in [f"cells/{n}.json" for n in missing] + ["results.csv", "runs.csv"]:
        (folder / name).unlink()
    kept = {path: path.read_bytes() for path in folder.rglob("*.json")}
    with pytest.warns(UserWarning, match="only about 1,000 times.* new folder, with seed 1"):
        result = sweep(LONG, RATES, out=folder)
    assert "consensus_time" in result.notices[0]
    assert_tables_are_as_saved(folder, OLD)
    assert versions(folder) == {1}
    assert kept == {path: path.read_bytes() for path in kept}

    old, exact = result.runs(), sweep(LONG, RATES).runs()
    assert (exact["consensus_time"] < old["consensus_time"]).any()
    assert (exact["switches"] > old["switches"]).any()
    averages = ["mean", "variance", "spread", "convention"]
    pd.testing.assert_frame_equal(exact[averages], old[averages], check_exact=True)


def test_a_folder_of_version_1_without_results_takes_version_2(tmp_path):
    shutil.copy(SAVED / OLD / "sweep.json", tmp_path)
    result = sweep(LONG, RATES, out=tmp_path)
    assert (versions(tmp_path), result.notices) == ({2}, ())
    shutil.copy(SAVED / OLD / "cells/2.json", tmp_path / "cells")
    assert sweep(LONG, RATES, out=tmp_path).runs().equals(sweep(LONG, RATES).runs())


def test_a_later_version_is_refused(tmp_path):
    plan = json.loads((SAVED / OLD / "sweep.json").read_text())
    (tmp_path / "sweep.json").write_text(json.dumps(plan | {"version": 3}))
    with pytest.raises(ScenarioError, match="format version 3"):
        sweep(LONG, RATES, out=tmp_path)
