"""The discrete Utterance Selection Model, simulated exactly."""

import numpy as np

from ..arrays import Floats, Ints
from ..networks import Network
from ..scenario import Scenario
from .engine import Engine
from .kernels import binary, general
from .kernels.samplers import FEW_TOKENS
from .kernels.schedule import Schedule, alias_table


class Discrete(Engine):
    """Any V, M, order and schedule. Two variants and short utterances take a faster kernel."""

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        self.schedule = schedule_of(scenario, network)
        self.is_binary = scenario.V == 2 and scenario.L <= FEW_TOKENS
        if self.is_binary:
            self.rule = binary.rule(
                self.M, scenario.L, scenario.lam, scenario.h, scenario.order == "bs"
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
        s = self.scenario
        if self.is_binary:
            binary.run(x, self.seed, first, t, stops, frames, self.schedule, self.rule)
        else:
            rule = general.Rule(self.M, s.L, s.lam, s.h, s.order == "bs")
            general.run(x, self.seed, first, t, stops, frames, self.schedule, rule)
        return 0


def schedule_of(scenario: Scenario, network: Network) -> Schedule:
    low, high = network.edges.astype(np.uint64).T
    rates = network.rates(weighted=True) if scenario.weighted else np.empty(0)
    return Schedule(low | high << np.uint64(32), scenario.schedule == "sweep", *alias_table(rates))
