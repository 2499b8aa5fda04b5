"""Each preset tells the story that its title does."""

import numpy as np
import pytest

from components.controls.glossary import MEANINGS, explained
from components.controls.presets import MECHANISMS, STORIES
from usm_core import exact_moments, simulate


@pytest.mark.parametrize(("name", "agrees"), [("village", True), ("city", False), ("radio", True)])
def test_who_agrees(name, agrees):
    assert (exact_moments(STORIES[name].scenario).variance > 1 / 12) == agrees


def test_the_radio_s_listeners_would_not_agree_without_its_prestige():
    assert exact_moments(STORIES["radio"].scenario.replace(prestige=1)).variance < 1 / 12


def test_the_catchy_word_takes_over():
    ends = simulate(STORIES["s-curve"].scenario.replace(seed=1, replicas=8), every=10_000).x[:, -1]
    assert ends[..., 0].min() > 0.9


def test_jargon_becomes_a_term_once_and_a_visitor_s_word_never():
    parts = explained("“drift” or Drift, and drift in the sHMF")
    assert [part.label for part in parts[1::2]] == [MEANINGS["drift"], MEANINGS["sHMF"]]
    assert parts[::2] == ["“drift” or ", ", and drift in the ", ""]


def by_class(name, **more):
    scenario = MECHANISMS[name].scenario.replace(seed=1, **more)
    return simulate(scenario, record="classes").x[0, :, :, 0]


def test_the_two_villages_each_agree_and_often_differ():
    x = by_class("groups", T=100_000)
    assert np.mean(abs(x - 0.5) > 0.3) > 0.7
    assert 0.2 < np.mean(np.ptp(x, axis=1) > 0.6) < 0.6


def test_the_dialects_survive():
    x = by_class("dialects")[300:]
    assert x[:, 0].min() > 0.6 > 0.4 > x[:, 1].max()


def test_the_trend_overturns_conventions_again_and_again():
    x = by_class("momentum", T=20_000)[:, 0]
    assert np.mean(abs(x - 0.5) > 0.4) > 0.8
    assert np.count_nonzero(np.diff(x > 0.5)) > 3


def test_the_young_are_ahead_in_the_middle_of_their_change():
    result = simulate(MECHANISMS["generations"].scenario.replace(seed=1, T=2000), record="agents")
    x, ages = result.x[0, -1, :, 0], result.ages()[-1]
    assert x[ages < 700].mean() > x[ages > 1300].mean() + 0.1
