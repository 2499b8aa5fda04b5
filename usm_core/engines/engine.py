"""The interface that all engines share."""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Literal

import numpy as np

from ..networks import Network, group
from ..scenario import Scenario, matrix_of, starts
from ..support.arrays import Floats, Ints
from ..support.errors import ScenarioError

Record = Literal["population", "classes", "agents"]

#: A token is 32 bits, so a variant with no more than this share is never spoken.
_UNSPOKEN = 2.0**-34


class Engine(ABC):
    """Advances states. It holds no state of its own, so threads can share it.

    A state is a time t and an array x of shape (replicas, rows, V), with a row per speaker or per
    class. Randomness is keyed by (seed, replica, update), so (t, x) is all there is to a run.
    """

    #: Whether x has a row per speaker rather than per class.
    has_agents: bool = True
    #: Whether beliefs are the binary kernel's whole numbers.
    is_binary: bool = False

    def __init__(self, scenario: Scenario, network: Network) -> None:
        self.scenario = scenario
        self.network = network
        self.seed = np.uint64(scenario.seed or 0)
        self.M = matrix_of(scenario)
        self.classes = group(network, scenario.classes)

    @property
    @abstractmethod
    def cost(self) -> float:
        """Roughly the seconds that one update of one replica takes. It only sizes slices."""

    @abstractmethod
    def _run(self, x: Floats, first: int, t: int, stops: Ints, frames: Floats) -> int:
        """Fill `frames` as `advance` describes, and return the number of clips."""

    @property
    def abreast(self) -> int:
        """Replicas are quickest when `advance` gets a multiple of this many."""
        return 1

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons not to trust this engine with this scenario."""
        return ()

    @property
    def notices(self) -> tuple[str, ...]:
        """What the reader should know before any run: of a user's own network, and the warnings."""
        is_own = isinstance(self.scenario.network, Network)
        return (self.network.sentences(self.scenario.weighted) if is_own else ()) + self.warnings

    def steps_per_update(self, fastest: float, automatic: float) -> int:
        """For an SDE whose quickest class or speaker learns at the rate `fastest`, lam * k."""
        dt = self.scenario.dt
        if dt is None:
            return _round_up(automatic)
        if _round_up(1 / dt) < (least := _round_up(fastest)):
            raise ScenarioError(
                f"The {self.scenario.engine} engine needs lam * k * dt <= 1 for every degree k, "
                f"but dt is {dt:g}. Use dt = 1/{least} = {1 / least:.4g} or less, or leave dt out.",
                "dt",
            )
        return _round_up(1 / dt)

    @property
    def rows(self) -> int:
        return self.network.size if self.has_agents else len(self.classes.labels)

    @property
    def weights(self) -> Floats:
        """How many speakers each row stands for."""
        return np.ones(self.rows) if self.has_agents else self.classes.sizes.astype(float)

    def rows_of(self, agents: Floats) -> Floats:
        """One replica's state, given each speaker's belief."""
        x = np.array(agents[None])
        return x if self.has_agents else _means(x, self.classes.members, np.ones(len(agents)))

    def start(self, replicas: range) -> Floats:
        """The state at t = 0."""
        from .kernels.samplers import random_beliefs

        x0, N, V = self.scenario.x0, self.network.size, self.scenario.V
        x = np.empty((len(replicas), self.rows, V))
        if x0 == "random":
            for index, replica in enumerate(replicas):
                x[index : index + 1] = self.rows_of(random_beliefs(self.seed, replica, N, V))
        elif (shared := starts.shared_belief(x0, N, V)) is not None:
            x[:] = shared
        else:
            x[:] = self.rows_of(starts.beliefs(x0, self.scenario.camp, self.network, V))
        return x

    def advance(self, x: Floats, first: int, t: int, stops: Ints) -> tuple[Floats, int]:
        """Run replicas first, first + 1, ... from the state (t, x) through the times `stops`.

        Returns the states at those times, of shape (replicas, stops, rows, V), and how often a
        belief had to be clipped to stay a distribution.
        """
        frames = np.empty((len(x), len(stops), *x.shape[1:]))
        state = np.array(x, dtype=np.float64, order="C")
        return frames, int(self._run(state, first, t, np.array(stops, dtype=np.int64), frames))

    def at_rest(self, x: Floats, t: Ints) -> np.ndarray:
        """Marks the replicas that can never leave x, but for its last digit. Each has its own t.

        Each row must have lost all variants but one, which nothing turns into another, and must
        hear no row that kept another. A share that is merely tiny is not lost: it can grow again.
        """
        resting = np.zeros(len(x), bool)
        if not self._absorbing.any():
            return resting
        near = np.flatnonzero(x[:, 0].max(axis=1) >= 1 - _UNSPOKEN)
        x = x[near]
        whole, lost = x >= 1 - _UNSPOKEN, x == 0
        if self.is_binary:
            # Rounding down stops x1 short of 1, where a step would add less than its last bit.
            step = max(1, round(self.scenario.lam * 2**52))
            lost[..., 1] = x[..., 1] < min(1 / step, _UNSPOKEN)
        pure = (lost | whole & self._absorbing).all(axis=(1, 2))
        if pure.any():
            resting[near[pure]] = self._hear_only_their_own(whole[pure].argmax(axis=2))
        return resting

    @cached_property
    def _absorbing(self) -> np.ndarray:
        """Marks the variants that are always heard as themselves when no other is spoken."""
        absorbing = np.asarray((self.M == np.eye(len(self.M))).all(axis=0))
        # A negative selection takes from its variant even in an utterance that has nothing else.
        absorbing[self.scenario.favoured - 1] &= self.scenario.selection >= 0
        return absorbing

    def _hear_only_their_own(self, variants: Ints) -> np.ndarray:
        """Marks the replicas in which no row hears a variant other than its own."""
        alike = np.asarray((variants == variants[:, :1]).all(axis=1) | (self.scenario.h == 0))
        for r in np.flatnonzero(~alike):
            by_speaker = variants[r] if self.has_agents else variants[r, self.classes.members]
            first, second = by_speaker[self.network.edges].T
            alike[r] = (first == second).all()
        return alike

    def plant(self, x: Floats, speaker: int, variant: int) -> Floats:
        """The state once a speaker has come to use only this variant, counted from 1."""
        row = speaker if self.has_agents else self.classes.members[speaker]
        share = 1 if self.has_agents else 1 / self.classes.sizes[row]
        planted = np.array(x)
        planted[:, row] = (1 - share) * x[:, row] + share * np.eye(self.scenario.V)[variant - 1]
        return planted

    def units(self, record: Record) -> tuple[str, ...]:
        if record == "population":
            return ("population",)
        if record == "classes":
            return self.classes.labels
        if not self.has_agents:
            raise ScenarioError(
                f"The {self.scenario.engine} engine follows classes, so it cannot record agents. "
                "Record classes, or use the usm engine."
            )
        return self.network.labels

    def observe(self, frames: Floats, record: Record) -> Floats:
        """Average the rows of `frames`, its last axis but one, into the units of `record`."""
        if record == ("agents" if self.has_agents else "classes"):
            return frames
        members = self.classes.members if record == "classes" else np.zeros(self.rows, np.int64)
        return _means(frames, members, self.weights)


def clip_notices(clips: int) -> tuple[str, ...]:
    return (f"A belief left the range [0, 1] and was clipped {clips:,} times.",) if clips else ()


def _means(frames: Floats, members: Ints, weights: Floats) -> Floats:
    from .kernels.means import group_means

    # Numba would compile afresh for each other layout of an array.
    flat = np.ascontiguousarray(frames).reshape(-1, *frames.shape[-2:])
    means = group_means(flat, np.ascontiguousarray(members), weights)
    return means.reshape(*frames.shape[:-2], -1, flat.shape[2])


def _round_up(value: float) -> int:
    # 0.1 * 30 is a hair above 3 in floating point.
    return max(1, math.ceil(value * (1 - 1e-9)))
