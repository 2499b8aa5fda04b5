"""Generations: how old each speaker is, and how fast she learns at that age."""

import math

import numpy as np

from ..support.arrays import Floats, Ints
from .scenario import Scenario


def youngest_first(scenario: Scenario) -> Ints:
    """The speakers at t = 0. Like the network, this order follows from the seed alone."""
    assert scenario.seed is not None
    rng = np.random.RandomState([*divmod(scenario.seed, 2**32), *b"age"])
    return rng.permutation(scenario.N).astype(np.int64)


def first_ages(scenario: Scenario) -> Ints:
    """At time t a speaker's age is this plus t, modulo the lifespan."""
    assert scenario.lifespan
    ages = np.empty(scenario.N, np.int64)
    ages[youngest_first(scenario)] = np.arange(scenario.N) * scenario.lifespan // scenario.N
    return ages


def pace_by_age(scenario: Scenario) -> Floats:
    """The learning rate as a share of lam."""
    assert scenario.lifespan
    assert scenario.plasticity
    # NumPy's exp rounds differently from one CPU to another, and a product does not.
    steps = np.full(scenario.lifespan, math.exp(-1 / (scenario.plasticity * scenario.lifespan)))
    steps[0] = 1
    with np.errstate(under="ignore"):
        pace = np.cumprod(steps)
    return np.where(pace < 1e-50, 0, pace)
