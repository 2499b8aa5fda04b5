import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from usm_core import Scenario, ScenarioError, predict, simulate
from usm_core.scenario.snippets import as_command, as_python


def test_a_change_acts_from_its_time_on():
    plain = Scenario(x0=0.3, T=20, seed=1)
    changed = simulate(plain.replace(changes=[{"t": 10, "q": 0.5, "lam": 1}])).x[0, :, 0, 0]
    np.testing.assert_allclose(changed[:11], simulate(plain).x[0, :11, 0, 0], atol=1e-15)
    assert set(changed[11:]) == {0.5}


@pytest.mark.parametrize(("engine", "record"), [("usm", "agents"), ("shmf", "classes")])
def test_a_planted_variant_moves_one_speaker_s_share(engine, record):
    scenario = Scenario(network="star", N=5, h=0, q=0, lam=1e-9, T=4, engine=engine, seed=1)
    result = simulate(scenario.replace(changes=[{"t": 2, "plant": 3, "variant": 2}]), record=record)
    after = [1, 1, 1, 0, 1] if engine == "usm" else [0.75, 1]
    np.testing.assert_allclose(
        result.x[0, 2:, :, 0], [np.ones_like(after), after, after], atol=1e-6
    )


def test_changes_are_checked_before_the_run():
    for label in ("Ann", "10", "07"):
        with pytest.raises(ScenarioError, match="no speaker has that label"):
            simulate(Scenario(changes=[{"t": 10**9, "plant": label, "variant": 1}]))
    with pytest.raises(ScenarioError, match="does not cover selection"):
        simulate(Scenario(engine="shmf", changes=[{"t": 10**9, "selection": 0.1}]))


def test_theory_is_for_the_last_settings():
    assert predict(Scenario(changes=[{"t": 5, "q": 0.1}])) == predict(Scenario(q=0.1))


@pytest.mark.parametrize("network", ["ring", nx.Graph([("it's", '"$HOME"'), ("it's", "Zoë\nEND")])])
def test_copied_text_runs_as_it_is(network):
    changes = [{"t": 3, "M": [[0.9, 0.2], [0.1, 0.8]]}, {"t": 5, "q": 0.1, "M": None}]
    scenario = Scenario(network=network, selection=-1e-5, x0="random", T=9, seed=1, changes=changes)
    expected = simulate(scenario).to_frame()
    made = {}
    exec(as_python(scenario), made)
    assert made["result"].to_frame().equals(expected)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    out = subprocess.check_output(
        ["sh", "-c", as_command(scenario)], env=os.environ | {"PATH": path}
    )
    assert out.decode() == expected.to_csv(index=False)
