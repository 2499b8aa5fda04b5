"""The discrete Utterance Selection Model, simulated exactly."""

from typing import Any

import numpy as np

from ..arrays import Floats, Ints
from ..attention import attention_to
from ..networks import Network
from ..scenario import Scenario
from .engine import Engine
from .kernels import binary, general
from .kernels.samplers import FEW_TOKENS
from .kernels.schedule import Schedule, alias_table


class Discrete(Engine):
    """The whole model. Two variants, short utterances and equal prestige take a faster kernel."""

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        self.schedule = schedule_of(scenario, network)
        s = scenario
        self.is_binary = s.V == 2 and s.L <= FEW_TOKENS and s.prestige == 1
        hearing = (s.order == "bs", s.selection, s.regularisation)
        self.rule: Any = (
            binary.rule(self.M, s.L, s.lam, s.h, *hearing)
            if self.is_binary
            else general.Rule(self.M, s.L, s.lam, attention_to(s, network), *hearing)
        )

    @property
    def cost(self) -> float:
        L, V = self.scenario.L, self.scenario.V
        if self.is_binary:
            nanoseconds = 3 + L
        else:
            nanoseconds = 20 + V * V + V * (4 + L if L <= FEW_TOKENS else 60)
        return 1e-9 * (20 + nanoseconds * len(self.network.edges))

    def _run(self, x: Floats, first: int, t: int, stops: Ints, frames: Floats) -> int:
        kernel = binary if self.is_binary else general
        kernel.run(x, self.seed, first, t, stops, frames, self.schedule, self.rule)
        return 0


def schedule_of(scenario: Scenario, network: Network) -> Schedule:
    low, high = network.edges.astype(np.uint64).T
    rates = network.rates(weighted=True) if scenario.weighted else np.empty(0)
    return Schedule(low | high << np.uint64(32), scenario.schedule == "sweep", *alias_table(rates))
