"""The discrete Utterance Selection Model, simulated exactly."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..networks import Network
from ..scenario import Scenario, erosion_notice, favourite, matrix_of
from ..scenario.attention import attention_to
from ..support import jit
from ..support.arrays import Floats, Ints
from .engine import Engine
from .kernels import batches, binary, binary_short, binary_simd, general
from .kernels.log import AFTER, FIELDS, HEARD, SPEAKER, TOKENS
from .kernels.samplers import FEW_TOKENS
from .kernels.schedule import Schedule, schedule
from .state import State

#: Past this many numbers for a replica, a batch outgrows the second-level cache.
MOST_BATCHED_NUMBERS = 20_000


class Interaction(NamedTuple):
    """One exchange on one tie. Each array has a row for each of the two speakers, and V columns."""

    speakers: tuple[int, int]
    #: How many tokens of each variant were drawn. Under order = bs they include the errors.
    tokens: Ints
    #: The shares u as their speaker hears them, after errors and her biases.
    heard: Floats
    before: Floats
    after: Floats
    #: The blend of both utterances toward which each belief moved.
    aim: Floats


class Discrete(Engine):
    """The paper's model, with selection. Two variants, a small L and no prestige are fastest."""

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        self.schedule = schedule_of(scenario, network)
        self._prepare()

    def _prepare(self) -> None:
        s, network = self.scenario, self.network
        self.is_binary = s.V == 2 and s.L <= FEW_TOKENS and s.prestige == 1
        hearing = (
            s.order == "bs",
            s.selection,
            favourite(s) - 1 if s.selection else 0,
            s.regularisation,
        )
        self.rule: Any = (
            binary.rule(self.M, s.L, s.lam, s.h, *hearing)
            if self.is_binary
            else general.rule(self.M, s.L, s.lam, attention_to(s, network), *hearing)
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        s = self.scenario
        if s.selection < 0:
            return (erosion_notice(s),)
        if s.selection and s.L == 1 and np.trace(matrix_of(s)) == s.V:
            return ("Selection acts on utterances that mix variants, so at L = 1 it is idle.",)
        return ()

    @property
    def _is_short(self) -> bool:
        return self.is_binary and self.scenario.L <= 2 and self.scenario.order == "sb"

    @property
    def smallest_batch(self) -> float:
        """How many replicas it takes for a batch of eight to beat running them one by one."""
        L, V = self.scenario.L, self.scenario.V
        numbers = self.network.size * (1 if self.is_binary else V) + 2 * len(self.network.edges)
        if numbers > MOST_BATCHED_NUMBERS or V > 16:
            return math.inf
        # With very few ties, a batch still gains by sharing what each update costs to set up.
        if self._is_short and len(self.network.edges) > 4 and not jit.has_wide_vectors():
            return math.inf
        return 8 if L > 16 else 5 if self.is_binary else 4

    @property
    def batch_size(self) -> int:
        return len(batches.SIMD) if self.smallest_batch < math.inf else 1

    @property
    def cost(self) -> float:
        L, V = self.scenario.L, self.scenario.V
        if self.is_binary:
            nanoseconds = 2.0 + L
        else:
            speech = 1.2 * L if L <= FEW_TOKENS else 35
            nanoseconds = 10 + V * (7 if self.rule.is_even else 7 + V) + (V - 1) * speech
        return 1e-9 * (20 + nanoseconds * len(self.network.edges))

    def interactions(self, state: State, count: int) -> list[Interaction]:
        """The first `count` interactions that `advance` makes from one replica's state.

        The list ends with the update at the latest.
        """
        if count < 1:
            return []
        log = np.zeros((min(count, len(self.network.edges)), 2, FIELDS, self.scenario.V))
        beliefs, frames = state.x[0].copy(), np.empty((1, *state.x.shape))
        self._converse(self._copy(state), np.array([state.t + 1]), frames, log)
        found = []
        for entry in log:
            i, j = map(int, entry[:, SPEAKER, 0])
            tokens, heard, after = entry[:, TOKENS], entry[:, HEARD], entry[:, AFTER]
            before = beliefs[[i, j]]
            aim = self._aim(entry, before)
            found.append(Interaction((i, j), tokens.astype(np.int64), heard, before, after, aim))
            beliefs[[i, j]] = after
        return found

    def _aim(self, entry: Floats, before: Floats) -> Floats:
        """A belief moves by the share lam of the way, whatever sets the attention."""
        return before + (entry[:, AFTER] - before) / self.scenario.lam

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        self._converse(state, stops, frames, np.empty((0, 2, FIELDS, self.scenario.V)))
        return 0

    def _converse(self, state: State, stops: Ints, frames: Floats, log: Floats) -> None:
        x, first, t = state.x, state.replicas.start, state.t
        for batch, span in batches.split(len(x), self.smallest_batch):
            start = (x[span], self.seed, first + span.start, t, stops, frames[span], self.schedule)
            if not self.is_binary:
                general.run(*start, self.rule, log, batch)
            elif batch == batches.SIMD:
                binary_simd.run(*start, self.rule, batch)
            elif self._is_short and not len(log):
                room = binary_short.workspace(self.rows, len(self.network.edges))
                binary_short.run(*start, self.rule, *room)
            else:
                binary.run(*start, self.rule, log)


def schedule_of(scenario: Scenario, network: Network) -> Schedule:
    rates = network.rates(weighted=True) if scenario.weighted else np.empty(0)
    return schedule(network.edges, scenario.schedule == "sweep", rates)
