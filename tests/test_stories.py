"""Each preset tells the story that its title does."""

import pytest

from components.controls.glossary import MEANINGS, explained
from components.controls.presets import STORIES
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
