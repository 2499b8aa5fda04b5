"""The S-curve's closed form as an engine, so that a live page can play it beside a run."""

from ..support.arrays import Floats, Ints
from ..theory.s_curve import grow
from .engine import Engine
from .state import State


class SCurve(Engine):
    """It is theory, so no scenario can name it. The caller checks that it applies."""

    has_agents = False
    cost = 1e-9

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        frames[:] = grow(self.scenario, self.network, state.x[:, None], (stops - state.t)[:, None])
        return 0
