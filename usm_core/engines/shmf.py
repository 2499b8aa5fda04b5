"""The stochastic heterogeneous mean field: one belief for each class of speakers."""

from functools import cached_property

import numpy as np

from ..networks import Network
from ..scenario import Scenario
from ..support.arrays import Floats, Ints
from .engine import Engine
from .kernels import batches, biss, tokens
from .kernels.samplers import FEW_TOKENS
from .state import State


class MeanField(Engine):
    """The sHMF, by either integrator. The schedule does not enter it.

    The token integrator stays in range by construction and has the SDE's variance. BISS, the
    paper's, loses variance and can leave the range; it clips, and counts how often.
    """

    has_agents = False

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        contacts = self.classes.contacts(network, scenario.weighted)
        total_degree = contacts.sum(axis=1)
        attention = (1 - scenario.h) * np.eye(self.rows)
        attention += scenario.h * contacts / total_degree[:, None]
        learning = scenario.lam * total_degree / self.classes.sizes
        #: Entry (d, c) is the rate at which class c learns from class d.
        self.heard = np.ascontiguousarray((learning[:, None] * attention).T)
        self.tokens = scenario.L * total_degree
        # A step may at most replace a belief. Where a class is pulled toward others, Euler's rule
        # also inflates its variance; this margin holds that to 2 or 3 %.
        pulled = np.maximum(0, 1 - np.diag(attention) * np.diag(self.M).min())
        margin = np.maximum(1, 4 * np.sqrt(pulled))
        self.steps = self.steps_per_update(learning.max(), (learning * margin).max())

    @property
    def batch_size(self) -> int:
        return len(batches.SIMD) if self.scenario.integrator == "token" else 1

    @cached_property
    def cost(self) -> float:
        V = self.scenario.V
        if self.scenario.integrator == "biss":
            speech = 25.0 * V * (V - 1) * self.rows / 2
        else:
            per_step = self.tokens / self.steps
            speech = (V - 1) * np.where(per_step <= FEW_TOKENS, per_step, 40).sum()
        learning = self.rows * V * (6 + V + self.rows / 3)
        return 1e-9 * self.steps * float(10 + speech + learning)

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        kernel = biss if self.scenario.integrator == "biss" else tokens
        reduced = tokens.Reduced(
            self.M, self.heard, self.tokens, self.steps, self.scenario.order == "bs"
        )
        return int(
            kernel.run(state.x, self.seed, state.replicas.start, state.t, stops, frames, reduced)
        )
