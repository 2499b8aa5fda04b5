"""The stochastic heterogeneous mean field: one belief for each class of speakers."""

import math
from functools import cached_property

import numpy as np

from ..networks import Network
from ..scenario import Scenario
from ..scenario.attention import groups_of, scaled
from ..scenario.mechanisms import has_preferences
from ..support import jit
from ..support.arrays import Floats, Ints
from ..theory.diffusion import utterances
from .engine import Engine
from .kernels import batches, biss, tokens, tokens_binary
from .kernels.samplers import FEW_TOKENS
from .state import State


class MeanField(Engine):
    """The sHMF, by either integrator. The schedule does not enter it.

    The token integrator stays in range by construction and has the SDE's variance. BISS, the
    paper's, loses variance and can leave the range; it clips, and counts how often. With the
    groups as its classes it covers outgroup, and by tokens their preferences too.
    """

    has_agents = False

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        contacts = self.classes.contacts(network, scenario.weighted)
        total_degree = contacts.sum(axis=1)
        attention = (1 - scenario.h) * np.eye(self.rows)
        attention += scenario.h * contacts / total_degree[:, None]
        if scenario.outgroup != 1:
            # The classes are the groups, so all ties between two of them lead to outsiders.
            groups_of(scenario, network)
            attention = scaled(scenario.h, scenario.outgroup) * contacts / total_degree[:, None]
            attention += np.diag(1 - attention.sum(axis=1))
        self.swaying = _swaying(scenario, network, self.M) if has_preferences(scenario) else None
        learning = scenario.lam * total_degree / self.classes.sizes
        #: Entry (d, c) is the rate at which class c learns from class d.
        self.heard = np.ascontiguousarray((learning[:, None] * attention).T)
        self.tokens = scenario.L * total_degree
        # A step may at most replace a belief. Where a class is pulled toward others, Euler's rule
        # also inflates its variance; this margin holds that to 2 or 3 %.
        pulled = np.maximum(0, 1 - np.diag(attention) * np.diag(self.M).min())
        margin = np.maximum(1, 4 * np.sqrt(pulled))
        self.steps = self.steps_per_update(learning.max(), (learning * margin).max())

    @cached_property
    def reduced(self) -> tokens.Reduced:
        bias_first = self.scenario.order == "bs"
        return tokens.Reduced(self.M, self.heard, self.tokens, self.steps, bias_first)

    @cached_property
    def deal(self) -> tokens_binary.Deal | None:
        return tokens_binary.deal_of(self.reduced) if self.swaying is None else None

    @property
    def smallest_batch(self) -> float:
        """How many replicas it takes for a batch of eight to beat running them one by one."""
        if self.scenario.integrator == "biss" or self.swaying is not None:
            return math.inf
        return 4 if not self.deal else 7 if jit.has_wide_vectors() else math.inf

    @property
    def batch_size(self) -> int:
        return len(batches.SIMD) if self.smallest_batch < math.inf else 1

    @cached_property
    def cost(self) -> float:
        V = self.scenario.V
        if self.scenario.integrator == "biss":
            speech = 25.0 * V * (V - 1) * self.rows / 2
        else:
            per_step = self.tokens / self.steps
            speech = (V - 1) * np.where(per_step <= FEW_TOKENS, per_step, 40).sum()
        learning = self.rows * V * (6 + V + self.rows / 3)
        learning *= 1 if self.swaying is None else 3
        return 1e-9 * self.steps * float(10 + speech + learning)

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        x, first, t = state.x, state.replicas.start, state.t
        if self.scenario.integrator == "biss":
            return int(biss.run(x, self.seed, first, t, stops, frames, self.reduced))
        for batch, span in batches.split(len(x), self.smallest_batch):
            start = x[span], self.seed, first + span.start, t, stops, frames[span]
            if batch == batches.SCALAR and self.deal:
                tokens_binary.run(*start, self.deal)
            else:
                tokens.run(*start, self.reduced, self.swaying, batch)
        return 0


def _swaying(scenario: Scenario, network: Network, M: Floats) -> Floats:
    """By variant and its share: how much of the other variants' speech its fans hear as it.

    It is the mean over utterances of L tokens, so that the drift is the discrete model's.
    """
    groups_of(scenario, network)
    x = np.linspace(0, 1, tokens.SHARES + 1).clip(0, 1 - 1e-9)
    rows = []
    for v in range(len(M)):
        kept, gained = M[v, v], (M[v].sum() - M[v, v]) / (len(M) - 1)
        weights, said = utterances(scenario.L, scenario.order, kept, gained, x)
        swayed = (weights * np.minimum(scenario.selection * said, 1 - said)).sum(axis=1)
        rows.append(swayed / np.maximum((weights * (1 - said)).sum(axis=1), 1e-300))
    # Rounding hides how NumPy's last digit differs between CPUs. The last column only pads.
    return np.pad(np.round(rows, 9), ((0, 0), (0, 1)), "edge")
