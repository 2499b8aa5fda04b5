"""The agent-level limits that keep the USM's interactions and replace only the tokens."""

from abc import abstractmethod

from ..networks import Network
from ..scenario import Scenario
from ..support.arrays import Floats, Ints
from .discrete import schedule_of
from .engine import Engine
from .kernels import continuous
from .state import State


class _ContinuousUtterances(Engine):
    #: Roughly what each variant adds to an interaction.
    nanoseconds: float

    def __init__(self, scenario: Scenario, network: Network) -> None:
        super().__init__(scenario, network)
        self.schedule = schedule_of(scenario, network)

    @property
    @abstractmethod
    def kind(self) -> int: ...

    @property
    def cost(self) -> float:
        V = self.scenario.V
        per_variant = 25 * (V - 1) + 15 if self.kind == continuous.BISS else self.nanoseconds
        return 1e-9 * (20 + V * (V + per_variant) * len(self.network.edges))

    def _run(self, state: State, stops: Ints, frames: Floats) -> int:
        s = self.scenario
        rule = continuous.Rule(self.kind, self.M, float(s.L), s.lam, s.h, s.order == "bs")
        return continuous.run(
            state.x, self.seed, state.replicas.start, state.t, stops, frames, self.schedule, rule
        )


class Dirichlet(_ContinuousUtterances):
    """Utterances from Dir(L y). Always in range, but their variance has L + 1 in place of L."""

    kind, nanoseconds = continuous.DIRICHLET, 110


class Deterministic(_ContinuousUtterances):
    """Utterances equal to their mean. Chance decides only who talks when."""

    kind, nanoseconds = continuous.MEAN, 15


class WeakNoise(_ContinuousUtterances):
    """Gaussian utterances with the tokens' covariance. They can carry a belief out of range."""

    nanoseconds = 45

    @property
    def kind(self) -> int:
        return {
            "biss": continuous.BISS,
            "external": continuous.EXTERNAL,
            "utterance": continuous.UTTERANCE,
        }[self.scenario.limiter]

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.scenario.order == "sb":
            return ()
        return (
            "The weak-noise limit is ill-posed for order = bs: its noise does not vanish at the "
            "boundary, so the limiter shapes the result.",
        )
