"""What every family of networks declares, and the rules that its parameters obey."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from ...support.errors import ScenarioError
from ..network import Network


@dataclass(frozen=True)
class FamilyParameters:
    """A network's parameters, as in `Scenario`. Those that a family lacks stay at zero."""

    N: int
    k: int = 0
    rewire: float = 0.0
    groups: int = 0
    mixing: float = 0.0


def _edges_from_degree(parameters: FamilyParameters) -> int:
    return parameters.N * parameters.k // 2


@dataclass(frozen=True)
class Family:
    title: str
    #: RandomState rather than Generator: NumPy promises never to change its streams, so a seed
    #: names the same network in every installation.
    build: Callable[[FamilyParameters, np.random.RandomState], Network]
    #: The family's own parameters, with their defaults.
    defaults: Mapping[str, float] = field(default_factory=dict)
    #: The number of edges, expected or exact, known before anything is built.
    edges: Callable[[FamilyParameters], int] = _edges_from_degree
    even: Literal["k", "N * k", None] = None
    fixed_size: int | None = None
    #: Whether everyone has the same degree. `edges` must then be exact.
    is_regular: bool = False

    def defaults_for(self, N: int) -> dict[str, float]:
        """The defaults, lowered to what a population of N allows."""
        largest = {"k": N - 1, "groups": N}
        return {name: min(value, largest.get(name, value)) for name, value in self.defaults.items()}

    def check(self, parameters: FamilyParameters) -> None:
        N, k = parameters.N, parameters.k
        if self.fixed_size not in (None, N):
            raise ScenarioError(
                f"The {self.title} network has {self.fixed_size} speakers, but N is {N}. "
                "Leave N out, or choose another network.",
                "N",
            )
        if k >= N:
            raise ScenarioError(
                f"Among N = {N} speakers k can be at most {N - 1}, but k is {k}. "
                "Use a smaller k or a larger N.",
                "k",
                "N",
            )
        if parameters.groups > N:
            raise ScenarioError(
                f"N = {N} speakers cannot form {parameters.groups} groups. Use at most {N} groups.",
                "groups",
                "N",
            )
        if self._is_odd(N, k) and self.even == "k":
            raise ScenarioError(
                f"A {self.title} network needs an even k, but k is {k}. Use k = {k + 1}.", "k"
            )
        if self._is_odd(N, k):
            raise ScenarioError(
                f"A {k}-regular network needs an even number of agents, but N is {N}. "
                f"Use N = {N - 1} or {N + 1}, or an even k.",
                "N",
                "k",
            )

    def nearest(self, parameters: FamilyParameters, most_edges: int) -> FamilyParameters:
        """The closest parameters that pass `check` and give no more than `most_edges` edges."""
        N = self.fixed_size or parameters.N
        if "k" not in self.defaults:
            while self.edges(FamilyParameters(N)) > most_edges:
                N -= 1
            return replace(parameters, N=N)
        k = min(parameters.k, N - 1, 2 * most_edges // N)
        if self._is_odd(N, k) and self.even == "k":
            k = max(2, k - 1)
        elif self._is_odd(N, k):
            N -= 1
        return replace(parameters, N=N, k=k, groups=min(parameters.groups, N))

    def _is_odd(self, N: int, k: int) -> bool:
        # With k = N - 1 everyone knows everyone, which any family can do.
        return k < N - 1 and {"k": k, "N * k": N * k, None: 0}[self.even] % 2 == 1
