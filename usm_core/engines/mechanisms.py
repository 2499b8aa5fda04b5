"""The discrete USM with groups, preferences, momentum or generations."""

import math

import numpy as np

from ..networks import Network
from ..scenario import Scenario, ages, favourite
from ..scenario.attention import attention_to, groups_of
from ..scenario.mechanisms import has_preferences, largest_trend, memory_of, uses_groups
from ..support.arrays import Floats, Ints
from .discrete import Discrete
from .kernels import binary, mechanisms
from .kernels.births import Generations
from .kernels.log import AIM
from .kernels.samplers import FEW_TOKENS
from .state import Extra, State

_RECENT = Extra("recent average", lambda state: state.x[..., 0], 0, 1)


class WithMechanisms(Discrete):
    """Ages follow from the time, so only momentum adds to the state."""

    smallest_batch = math.inf
    # A trend cannot bring back a variant that nobody says.
    can_rest = True

    def _prepare(self) -> None:
        s, network = self.scenario, self.network
        self.is_binary = s.V == 2 and s.L <= FEW_TOKENS
        self.extras = (_RECENT,) if s.momentum else ()
        self.generations = _generations(s, network)
        traits = np.zeros((network.size, 3), np.int64)
        if uses_groups(s):
            traits[:, mechanisms.GROUP] = groups_of(s, network).members
        own = traits[:, mechanisms.GROUP] % s.V
        traits[:, mechanisms.FAVOURED] = own if has_preferences(s) else favourite(s) - 1
        if s.plasticity:
            traits[:, mechanisms.FIRST_AGE] = ages.first_ages(s)
        speech = self.M, s.L, s.order == "bs", s.selection
        pull, heard = s.momentum and s.momentum / largest_trend(s), np.empty((0, 3))
        if self.is_binary:
            by_fans = [binary.heard_by_count(*speech, v, s.regularisation) for v in (0, 1)]
            heard = np.column_stack([*by_fans, [0, *[pull] * (s.L - 1), 0]])
        self.rule = mechanisms.Rule(
            *speech,
            regularisation=s.regularisation,
            lam=s.lam,
            memory=memory_of(s),
            pull=pull,
            traits=traits,
            attention=np.column_stack([attention_to(s, network, far) for far in (False, True)]),
            pace=np.tile(ages.pace_by_age(s) if s.plasticity else [1.0], 2),
            heard=heard,
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        s, found = self.scenario, super().warnings
        if s.L == 1 and s.momentum:
            found += (
                "Momentum acts on utterances that mix both variants, so at L = 1 it is idle.",
            )
        if s.lifespan and s.outgroup == 0:
            found += (
                "A child starts from all her neighbours, so words still pass between groups.",
            )
        if s.h == 1 and s.outgroup not in (0, 1):
            found += (
                "outgroup weighs outsiders against one's own speech, so at h = 1 it is idle.",
            )
        if has_preferences(s) and (count := len(groups_of(s, self.network).labels)) > s.V:
            found += (f"There are {count:,} groups, so they favour the {s.V} variants in turn.",)
        return found

    @property
    def cost(self) -> float:
        s, ties = self.scenario, len(self.network.edges)
        speech = 1.2 * s.L if s.L <= FEW_TOKENS else 35
        nanoseconds = 8.0 + s.L if self.is_binary else 20 + s.V * (15 + s.V) + (s.V - 1) * speech
        births = 2 * s.V / s.lifespan if s.lifespan else 0
        return 1e-9 * (30 + (nanoseconds + births) * ties)

    def plant(self, state: State, speaker: int, variant: int) -> State:
        """She has no sense of a trend, which would be away from her new variant."""
        planted = super().plant(state, speaker, variant)
        for recent in planted.extras.values():
            recent[:, speaker] = planted.x[:, speaker, 0]
        return planted

    def _aim(self, entry: Floats, before: Floats) -> Floats:
        return entry[:, AIM]

    def _converse(self, state: State, stops: Ints, frames: Floats, log: Floats) -> None:
        recent = state.extras[_RECENT.name] if self.extras else np.empty(state.x.shape[:2])
        start = state.x, self.seed, state.replicas.start, state.t, stops, frames
        mechanisms.run(*start, self.schedule, self.rule, self.generations, recent, log)


def _generations(scenario: Scenario, network: Network) -> Generations:
    if not scenario.lifespan:
        none = np.empty(0, np.int64)
        return Generations(0, none, none, none, np.empty(0))
    ends = network.edges.astype(np.int64)
    order = np.argsort(ends.ravel(), kind="stable")
    return Generations(
        scenario.lifespan,
        ages.youngest_first(scenario),
        starts=np.append(0, np.cumsum(network.degrees, dtype=np.int64)),
        neighbours=ends[:, ::-1].ravel()[order],
        weights=network.rates(scenario.weighted)[order // 2].astype(float),
    )
