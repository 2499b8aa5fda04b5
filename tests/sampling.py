"""Comparing samples with exact values."""

import pytest
from scipy.stats import sem

from usm_core import simulate


def finals(scenario, record="population"):
    """The beliefs at T, of shape (replicas, units, V)."""
    return simulate(scenario, record=record, every=max(1, scenario.T)).x[:, -1]


def final_means(scenario):
    return finals(scenario)[:, 0, 0]


def assert_mean(sample, exact):
    assert sample.mean() == pytest.approx(exact, abs=4 * sem(sample) + 1e-12)


def assert_moments(sample, mean, variance):
    assert_mean(sample, mean)
    assert_mean((sample - mean) ** 2, variance)
