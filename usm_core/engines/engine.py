"""The interface that all engines share."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..networks import Network, group
from ..scenario import Scenario, favourite, matrix_of, starts
from ..support.arrays import Floats, Ints
from ..support.errors import ScenarioError
from . import state_text
from .state import Extra, Frames, State

Record = Literal["population", "classes", "agents"]

#: A token is 32 bits, so a variant with no more than this share is never spoken.
_UNSPOKEN = 2.0**-34


class Engine(ABC):
    """Advances states. It holds no state of its own, so threads can share it.

    Callers hold a `State` and hand it back. Randomness is keyed by (seed, replica, update), so a
    state is all there is to a run. A subclass gives `cost` and `_run`. To keep more than a belief
    for each speaker, it declares `extras` and updates them in `_run`.
    """

    #: Whether a state has a row per speaker rather than per class.
    has_agents: bool = True
    #: Whether the kernel follows x1 alone, so that x2 is known only to x1's last digit.
    is_binary: bool = False
    #: What a state holds for each row beside its belief.
    extras: tuple[Extra, ...] = ()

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
    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        """Fill `frames` with the beliefs at the times `stops`, and return the number of clips.

        `state` is a copy to work in. Its extras must be left as they are at the last stop.
        """

    @property
    def batch_size(self) -> int:
        """How many replicas the kernel runs at once. A multiple of it is quickest per replica."""
        return 1

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons not to trust this engine with this scenario."""
        return ()

    @property
    def notices(self) -> tuple[str, ...]:
        """What to tell the user before a run: a summary of her own network, and the warnings."""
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

    @cached_property
    def weights(self) -> Floats:
        """How many speakers each row stands for."""
        return np.ones(self.rows) if self.has_agents else self.classes.sizes.astype(float)

    @cached_property
    def state_size(self) -> int:
        """The most numbers that one replica's state holds."""
        return self.rows * (self.scenario.V + sum(math.prod(extra.shape) for extra in self.extras))

    def _rows_of(self, speakers: Floats) -> Floats:
        """Beliefs by row, given them by speaker along the last axis but one."""
        if self.has_agents:
            return speakers
        return _means(speakers, self.classes.members, np.ones(self.network.size))

    def start(self, replicas: range) -> State:
        """The state of these consecutive replicas at t = 0."""
        from .kernels.samplers import random_beliefs

        x0, N, V = self.scenario.x0, self.network.size, self.scenario.V
        x = np.empty((len(replicas), self.rows, V))
        if x0 == "random":
            for index, replica in enumerate(replicas):
                x[index] = self._rows_of(random_beliefs(self.seed, replica, N, V))
        elif (shared := starts.shared_belief(x0, N, V)) is not None:
            x[:] = shared
        else:
            x[:] = self._rows_of(starts.beliefs(x0, self.scenario.camp, self.network, V))
        return self._with_extras(State(replicas, 0, x, {}))

    def adopt(self, state: State, source: Engine) -> State:
        """This engine's state, to continue from where the engine `source` stands.

        Speakers are averaged into classes if need be. An extra that both engines have is kept,
        clipped to its new range, and any other starts afresh.
        """
        same_rows = source.has_agents == self.has_agents
        if same_rows and state.x.shape[1:] == (self.rows, self.scenario.V):
            return self._with_extras(state)
        if source.has_agents and state.x.shape[1:] == (self.network.size, self.scenario.V):
            return self._with_extras(State(state.replicas, state.t, self._rows_of(state.x), {}))
        raise ScenarioError(
            f"The {self.scenario.engine} engine cannot continue from a state with other speakers, "
            "classes or variants."
        )

    def _with_extras(self, state: State) -> State:
        if not (self.extras or state.extras):
            return state
        extras = {}
        for extra in self.extras:
            values = extras[extra.name] = np.empty((len(state.x), self.rows, *extra.shape))
            kept = state.extras.get(extra.name)
            if kept is not None and kept.shape == values.shape:
                values[:] = np.clip(kept, extra.low, extra.high)
            else:
                values[:] = extra.initial(state)
        return State(state.replicas, state.t, state.x, extras)

    def advance(self, state: State, stops: ArrayLike) -> Frames:
        """Run on from `state`, which stays as it is, and record the beliefs at the times `stops`.

        There is at least one stop. They are in order, and none is before the state's time.
        """
        times, scratch = np.array(stops, dtype=np.int64), self._copy(state)
        beliefs = np.empty((len(state.x), len(times), *state.x.shape[1:]))
        clips = int(self._run(scratch, times, beliefs))
        end = State(state.replicas, int(times[-1]), beliefs[:, -1], scratch.extras)
        return Frames(times, beliefs, end, clips)

    @staticmethod
    def _copy(state: State) -> State:
        """Writable and in C order, since Numba would compile afresh for any other array."""
        extras = {name: np.array(values, order="C") for name, values in state.extras.items()}
        return State(state.replicas, state.t, np.array(state.x, np.float64, order="C"), extras)

    def save(self, state: State) -> str:
        """The state as text, exact to the last bit. The caller keeps its replicas and its time."""
        return state_text.write(state, self.extras)

    def restore(self, text: str, replicas: range, t: int) -> State:
        """The state that `save` wrote. Text that is no state of this engine is a ScenarioError."""
        return state_text.read(text, replicas, t, self.rows, self.scenario.V, self.extras)

    @property
    def can_rest(self) -> bool:
        """Whether beliefs alone show that a run is over. An extra might set it going again."""
        return not self.extras

    def at_rest(self, x: Floats, t: Ints) -> np.ndarray:
        """Marks the replicas whose beliefs x, each at its own t, can change only in the last digit.

        Each row must have lost all variants but one, which nothing turns into another, and must
        hear no row that kept another. A share that is merely tiny is not lost: it can grow again.
        """
        resting = np.zeros(len(x), bool)
        if not (self.can_rest and self._absorbing.any()):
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
        absorbing[favourite(self.scenario) - 1] &= self.scenario.selection >= 0
        return absorbing

    def _hear_only_their_own(self, variants: Ints) -> np.ndarray:
        """Marks the replicas in which no row hears a variant other than its own."""
        # A child takes after her neighbours even if she pays them no attention.
        is_deaf = self.scenario.h == 0 and not self.scenario.lifespan
        alike = np.asarray((variants == variants[:, :1]).all(axis=1) | is_deaf)
        for r in np.flatnonzero(~alike):
            by_speaker = variants[r] if self.has_agents else variants[r, self.classes.members]
            first, second = by_speaker[self.network.edges].T
            alike[r] = (first == second).all()
        return alike

    def plant(self, state: State, speaker: int, variant: int) -> State:
        """The state once a speaker has come to use only this variant, counted from 1.

        Her extras stay as they are. An engine in which they should follow overrides this.
        """
        row = speaker if self.has_agents else self.classes.members[speaker]
        share = 1 if self.has_agents else 1 / self.classes.sizes[row]
        planted, pure = self._copy(state), np.eye(self.scenario.V)[variant - 1]
        planted.x[:, row] = (1 - share) * state.x[:, row] + share * pure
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

    def observe(self, seen: State | Frames, record: Record) -> Floats:
        """The beliefs of the units of `record`, by (replica, unit, variant).

        Frames have an axis of times as well, after that of the replicas.
        """
        beliefs = seen.x if isinstance(seen, State) else seen.beliefs
        if record == ("agents" if self.has_agents else "classes"):
            return beliefs
        members = self.classes.members if record == "classes" else np.zeros(self.rows, np.int64)
        return _means(beliefs, members, self.weights)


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
