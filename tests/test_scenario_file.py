"""A scenario that is saved and loaded acts as its original does."""

import json
from pathlib import Path

import pytest

from usm_core import Scenario, sweep
from usm_core.cli import main
from usm_core.scenario.scenario_file import file_text, to_json

SAVED = Path(__file__).parent / "saved"
M = [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.1, 0.1, 0.8]]


@pytest.fixture(params=[1, 2], ids=["version 1", "version 2"])
def reloaded(request, tmp_path):
    def reload(scenario):
        path = tmp_path / "s.json"
        scenario.save(path)
        if request.param == 1:
            path.write_text(json.dumps({"version": 1, "release": "0.1.0"} | to_json(scenario)))
        return Scenario.load(path)

    return reload


@pytest.mark.parametrize(
    ("given", "change"),
    [
        ({"N": 20}, {"network": "ring"}),
        ({"N": 20}, {"network": "communities"}),
        ({"N": 20, "k": 4}, {"network": "communities"}),
        ({"N": 2}, {"N": 20}),
        ({"network": "karate"}, {"network": "star"}),
        ({"network": "karate", "weighted": True}, {"weighted": False}),
        ({"M": M}, {"M": None}),
        ({"camp": "k=3"}, {"camp": None}),
    ],
    ids=str,
)
def test_replace_gives_the_same_on_both(reloaded, given, change):
    original = Scenario(**given)
    assert repr(reloaded(original)) == repr(original)
    assert reloaded(original).replace(**change) == original.replace(**change)


def test_it_sweeps_with_as_many_runs(reloaded):
    result = sweep(reloaded(Scenario(T=1, seed=1)), {"q": [0.1]})
    assert result.to_frame()["runs"].tolist() == [100]


def test_a_default_that_was_chosen_stays_chosen(tmp_path):
    Scenario(k=3, replicas=1).save(tmp_path / "s.json")
    assert repr(Scenario.load(tmp_path / "s.json")) == "Scenario(k=3, replicas=1)"


def test_a_value_edited_by_hand_counts(tmp_path):
    Scenario().save(path := tmp_path / "s.json")
    path.write_text(path.read_text().replace('"k": 3', '"k": 4'))
    assert repr(Scenario.load(path)) == "Scenario(k=4)"


def test_a_file_written_by_hand_means_what_it_says(tmp_path):
    (path := tmp_path / "s.json").write_text('{"replicas": 1, "k": 3, "Lambda": 0.2, "T": 1}')
    assert Scenario.load(path).model_fields_set == {"replicas", "lam", "T"}
    assert main(["run", str(path), "--network", "ring"]) == 0


def test_what_a_change_rests_on_is_kept(reloaded):
    original = Scenario(M=M, V=3, changes=[{"t": 1, "M": None}])
    assert reloaded(original) == original


def test_version_2_as_it_was_released():
    loaded = Scenario.load(SAVED / "version-2" / "scenario.json")
    assert repr(loaded) == "Scenario(N=20, k=3, selection=0.01, favoured=2, T=50, seed=1)"


def test_a_sweep_s_file_is_swept(tmp_path, capsys):
    (path := tmp_path / "s.json").write_text(file_text(Scenario(T=1, replicas=2), {"q": [0, 0.1]}))
    assert main(["sweep", str(path), "--out", str(tmp_path / "out")]) == 0
    assert "2 cells" in capsys.readouterr().err
    assert main(["run", str(path)]) == 0
    assert "sweep over q is left out" in capsys.readouterr().err
