"""Closed forms as engines, so that a live page can play them beside a run.

They are theory, so no scenario can name them. The caller checks that they apply.
"""

from functools import cached_property

from ..support.arrays import Floats, Ints
from ..theory.dialects import own_share
from ..theory.s_curve import grow
from .engine import Engine
from .state import State


class SCurve(Engine):
    has_agents = False
    cost = 1e-9

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        frames[:] = grow(self.scenario, self.network, state.x[:, None], (stops - state.t)[:, None])
        return 0


class Dialects(Engine):
    """The level at which each of two classes, which are the groups, will settle."""

    has_agents = False
    cost = 1e-9

    @cached_property
    def _levels(self) -> list[list[float]]:
        own = own_share(self.scenario, self.network)
        return [[own, 1 - own], [1 - own, own]]

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        frames[:] = self._levels
        return 0
