"""Files as a release wrote them. They must open, and give their numbers, for good."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from usm_core import Scenario, simulate, sweep

SAVED = Path(__file__).parent / "saved" / "version-1"


def test_a_scenario_gives_its_run():
    result = simulate(Scenario.load(SAVED / "run.csv.scenario.json"), every=10)
    pd.testing.assert_frame_equal(result.to_frame(), pd.read_csv(SAVED / "run.csv"), rtol=1e-12)


@pytest.mark.parametrize("recompute", [False, True])
def test_a_sweep_s_folder_gives_its_table(tmp_path, recompute):
    folder, expected = tmp_path / "sweep", pd.read_csv(SAVED / "sweep" / "results.csv")
    shutil.copytree(SAVED / "sweep", folder)
    if recompute:
        shutil.rmtree(folder / "cells")
    scenario = Scenario(N=12, T=50, x0=0.5, replicas=2)
    table = sweep(scenario, {"network": expected["network"]}, out=folder).to_frame()
    pd.testing.assert_frame_equal(table[list(expected)], expected, rtol=1e-12)
