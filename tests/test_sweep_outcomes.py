"""A sweep's outcomes against the runs of `simulate`, followed update by update to the end."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from usm_core import Scenario, simulate, sweep
from usm_core.engines import Engine
from usm_core.experiments import simulation, sweeps
from usm_core.experiments.sweeps import following

BASE = Scenario(network="star", N=4, lam=0.5, q=0, x0=0.4, T=2500, replicas=11, seed=1)
PLANT = {"t": 2000, "plant": 0, "variant": 2}

#: Settings, and whether their runs come to rest before T.
CASES = {
    "errors": ({"q": 0.01}, False),
    "errors among three variants": ({"q": 0.01, "V": 3}, False),
    "rare errors": ({"q": 0.0003, "order": "bs"}, False),
    "no errors": ({}, True),
    "errors one way": ({"M": [[1, 0.01], [0, 0.99]], "order": "bs"}, True),
    "a consensus from the start": ({"x0": "consensus"}, True),
    "slow learning, ties at random": ({"lam": 0.13, "x0": 0.95, "schedule": "random"}, True),
    "three variants": ({"V": 3}, True),
    "long utterances": ({"L": 33, "lam": 0.9}, True),
    "prestige": ({"prestige": 3, "lam": 0.7}, True),
    "selection": ({"selection": 0.1, "regularisation": -0.1}, True),
    "negative selection": ({"selection": -0.01, "x0": "consensus"}, True),
    "variant 2 eroded": ({"selection": -0.01, "favoured": 2, "x0": 0}, True),
    "variant 3 favoured": ({"selection": 0.1, "favoured": 3, "V": 3}, True),
    "a tiny share that grows": ({"engine": "weak-noise", "limiter": "external", "x0": 1e-18}, True),
    "no attention": ({"h": 0}, True),
    "two components": ({"network": nx.Graph([(0, 1), (2, 3)])}, True),
    "camps that meet": ({"x0": "camps", "lam": 1, "h": 0.01, "L": 1}, True),
    "late errors": ({"changes": [{"t": 2000, "q": 0.02}]}, False),
    "a late plant": ({"changes": [PLANT], "lam": 0.9}, True),
    "errors that end": ({"q": 0.02, "changes": [{"t": 300, "q": 0}, PLANT | {"t": 2500}]}, True),
    "shmf": ({"engine": "shmf"}, True),
    "shmf by BISS": ({"engine": "shmf", "integrator": "biss"}, None),
    "dirichlet": ({"engine": "dirichlet"}, True),
    "weak noise": ({"engine": "weak-noise"}, None),
    "deterministic": ({"engine": "deterministic"}, False),
    "kramers-moyal": ({"engine": "kramers-moyal", "h": 0.1}, True),
}


def runs_of(scenario, **options):
    return sweep(scenario, {"T": [scenario.T]}, **options).runs()


@pytest.fixture
def updates(monkeypatch):
    """The updates made by each call on an engine. Slices are short, so that an early end shows."""
    made, advance = [], Engine.advance

    def counted(self, state, stops):
        # A timeline's updates are made by the engines of its periods.
        if not self.scenario.changes:
            made.append(len(state.replicas) * (stops[-1] - state.t))
        return advance(self, state, stops)

    monkeypatch.setattr(Engine, "advance", counted)
    monkeypatch.setattr(following, "SLICE_NUMBERS", 2**11)
    return made


@pytest.mark.filterwarnings("ignore:A negative selection")
@pytest.mark.parametrize("case", CASES)
def test_outcomes_are_what_the_whole_runs_show(case, updates):
    settings, rests = CASES[case]
    scenario = BASE.replace(**settings)
    runs = runs_of(scenario)
    if rests is not None:
        assert (sum(updates) < scenario.replicas * scenario.T) == rests
    has_agents = scenario.engine != "shmf"
    result = simulate(scenario, record="agents" if has_agents else "classes", every=1)
    assert runs["clips"].sum() == result.clips
    sampled = [t for t in [*range(0, 2500, 3), 2500] if t >= 1250]
    means = simulate(scenario, every=1).x[:, :, 0]
    for run, rows, mean in zip(runs.itertuples(), result.x, means, strict=True):
        held = mean.argmax(axis=1)[mean.max(axis=1) > 0.9]
        times, winners = np.nonzero(rows.min(axis=1) >= 0.99)
        assert run.mean == pytest.approx(mean[sampled, 0].mean(), rel=1e-12, abs=0)
        assert run.variance == pytest.approx(mean[sampled, 0].var(), abs=1e-12)
        if has_agents:
            assert run.spread == pytest.approx(rows[sampled, :, 0].var(axis=1).mean(), abs=1e-12)
        assert run.convention == (mean[sampled].max(axis=1) > 0.9).mean()
        assert run.switches == np.count_nonzero(np.diff(held))
        if len(times):
            assert (run.consensus_time, run.winner) == (times[0], winners[0] + 1)
        else:
            assert (run.consensus, run.consensus_time, run.winner) == (False, pd.NA, pd.NA)


@pytest.mark.parametrize("case", ["prestige", "shmf", "a late plant", "a tiny share that grows"])
def test_slicing_changes_no_digit_of_runs_that_rest(case, monkeypatch):
    scenario = BASE.replace(**CASES[case][0])
    expected = runs_of(scenario, threads=1)
    monkeypatch.setattr(sweeps, "TASK_SECONDS", 1e-9)
    monkeypatch.setattr(simulation, "SLICE_SECONDS", 2e-5)
    pd.testing.assert_frame_equal(runs_of(scenario, threads=2), expected, check_exact=True)


def test_the_time_to_consensus_is_kimura_and_ohta_s_whatever_T_is():
    N, x0, lam, L = 20, 0.3, 0.1, 2
    scenario = Scenario(network="complete", N=N, q=0, x0=x0, replicas=200, seed=3)
    result = sweep(scenario, {"T": [3000, 300_000, 10**12]})
    runs = result.runs().set_index(["T", "replica"])[["consensus_time", "winner", "switches"]]
    assert runs.loc[3000].equals(runs.loc[300_000])
    assert runs.loc[3000].equals(runs.loc[10**12])
    noise = lam**2 * (N - 1) / (N * L)
    fixation = -2 / noise * (x0 * math.log(x0) + (1 - x0) * math.log(1 - x0))
    row = result.to_frame().iloc[-1]
    assert row["consensus_time"] == pytest.approx(fixation, abs=3 * row["consensus_time_error"])
    assert row["mean"] == pytest.approx(row["won_1"])
