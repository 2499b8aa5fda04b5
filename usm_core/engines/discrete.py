"""The discrete Utterance Selection Model, simulated exactly."""

from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..attention import attention_to
from ..networks import Network
from ..scenario import Scenario
from .engine import Engine
from .kernels import binary, general
from .kernels.log import AFTER, FIELDS, HEARD, SPEAKER, TOKENS
from .kernels.samplers import FEW_TOKENS
from .kernels.schedule import Schedule, alias_table


class Interaction(NamedTuple):
    """One conversation. Each array has a row for each of the two speakers, and V columns."""

    speakers: tuple[int, int]
    #: How many tokens of each variant were drawn. Under order = bs they include the errors.
    tokens: Ints
    #: The shares u that both learn from, after errors, regularisation and selection.
    heard: Floats
    before: Floats
    after: Floats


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

    def interactions(self, x: Floats, replica: int, t: int, count: int) -> list[Interaction]:
        """The first `count` interactions that `advance` makes from the state (t, x).

        x is one replica's state, of shape (1, N, V). The list ends with the update at the latest.
        """
        if count < 1:
            return []
        log = np.zeros((min(count, len(self.network.edges)), 2, FIELDS, self.scenario.V))
        state = np.array(x, dtype=np.float64, order="C")
        beliefs = state[0].copy()
        self._converse(state, replica, t, np.array([t + 1]), np.empty((1, *state.shape)), log)
        found = []
        for entry in log:
            i, j = map(int, entry[:, SPEAKER, 0])
            tokens, heard, after = entry[:, TOKENS], entry[:, HEARD], entry[:, AFTER]
            found.append(
                Interaction((i, j), tokens.astype(np.int64), heard, beliefs[[i, j]], after)
            )
            beliefs[[i, j]] = after
        return found

    def _run(self, x: Floats, first: int, t: int, stops: Ints, frames: Floats) -> int:
        self._converse(x, first, t, stops, frames, np.empty((0, 2, FIELDS, self.scenario.V)))
        return 0

    def _converse(
        self, x: Floats, first: int, t: int, stops: Ints, frames: Floats, log: Floats
    ) -> None:
        kernel = binary if self.is_binary else general
        kernel.run(x, self.seed, first, t, stops, frames, self.schedule, self.rule, log)


def schedule_of(scenario: Scenario, network: Network) -> Schedule:
    low, high = network.edges.astype(np.uint64).T
    rates = network.rates(weighted=True) if scenario.weighted else np.empty(0)
    return Schedule(low | high << np.uint64(32), scenario.schedule == "sweep", *alias_table(rates))
