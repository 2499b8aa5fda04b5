"""The diffusion limit of Baxter, Blythe, Croft and McKane (2006)."""

import numpy as np

from ..networks import Network
from ..scenario import Scenario
from ..support.arrays import Floats, Ints
from .engine import Engine
from .kernels import diffusion
from .kernels.samplers import FEW_TOKENS
from .state import State

#: The limit takes h and q to zero with lam. Past this its neglected terms reach tens of percent.
SMALL = 0.1


class KramersMoyal(Engine):
    """A speaker has only her own noise. Neither the order nor the schedule survives this limit."""

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        L, lam = scenario.L, scenario.lam
        rates = network.rates(scenario.weighted)
        degrees = np.bincount(network.edges.ravel(), np.repeat(rates, 2))
        fastest = lam * degrees.max()
        # Errors and neighbours pull at once, so a convex step is half as long as the sHMF's.
        steps = max(self.steps_per_update(fastest, 4 * fastest), int(np.ceil(2 * fastest)))
        k_dt = degrees / steps
        # Weighted tokens have the noise's mean and covariance, and cannot leave the range.
        tokens = np.ceil(L * k_dt).astype(np.int64)
        weight = lam * np.sqrt(k_dt / (L * tokens))
        pull = lam * scenario.h * rates / steps
        self.step = diffusion.Step(steps, self.M, network.edges, pull, lam * k_dt, tokens, weight)

    @property
    def cost(self) -> float:
        V, tokens = self.scenario.V, self.step.tokens
        speech = (V - 1) * np.where(tokens <= FEW_TOKENS, 3 + tokens, 50).sum()
        rest = V * (self.rows * (8 + V) + 2 * len(self.network.edges))
        return 1e-9 * self.step.per_update * float(10 + speech + rest)

    @property
    def warnings(self) -> tuple[str, ...]:
        h, q = self.scenario.h, 1 - np.diag(self.M).min()
        if max(h, q) <= SMALL * (1 + 1e-9):
            return ()
        return (f"The Kramers–Moyal limit assumes small h and q, but they are {h:g} and {q:g}.",)

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        diffusion.run(state.x, self.seed, state.replicas.start, state.t, stops, frames, self.step)
        return 0
