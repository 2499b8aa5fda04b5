"""The S-curve's closed form dressed as an engine, so that a live page can play it beside a run."""

from ..support.arrays import Floats, Ints
from ..theory.s_curve import grow
from .engine import Engine


class SCurve(Engine):
    """It is theory, so no scenario can name it. The caller checks that it applies."""

    has_agents = False
    cost = 1e-9

    def _run(self, x: Floats, first: int, t: int, stops: Ints, frames: Floats) -> int:
        frames[:] = grow(self.scenario, self.network, x[:, None], (stops - t)[:, None])
        return 0
