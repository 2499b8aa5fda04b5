"""A run whose settings change on the way: one engine after another."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from ..networks import Network
from ..scenario import Scenario, stages
from ..support.arrays import Floats, Ints
from ..support.errors import ScenarioError, quote
from .engine import Engine


class Timeline(Engine):
    """A change at time t acts on the updates from t on, so the record at t does not show it yet."""

    def __init__(
        self, scenario: Scenario, network: Network, create: Callable[[Scenario, Network], Engine]
    ) -> None:
        super().__init__(scenario, network)
        self.times = [change["t"] for change in scenario.changes]
        self.stages = stages(scenario)
        self.engine_for = lru_cache(16)(lambda stage: create(stage, network))
        found = [
            (engine.cost, engine.warnings)
            for engine in map(self.engine_for, dict.fromkeys(self.stages))
        ]
        self.has_agents = self.engine_for(self.stages[0]).has_agents
        self._cost = max(cost for cost, _ in found)
        self._warnings = next((warnings for _, warnings in found if warnings), ())
        self.plants: dict[int, list[tuple[int, int]]] = {}
        for change in scenario.changes:
            if "plant" in change:
                speaker = speaker_named(change["plant"], network)
                self.plants.setdefault(change["t"], []).append((speaker, change["variant"]))

    @property
    def abreast(self) -> int:
        return self.engine_for(self.stages[0]).abreast

    @property
    def cost(self) -> float:
        return self._cost

    @property
    def warnings(self) -> tuple[str, ...]:
        return self._warnings

    def at_rest(self, x: Floats, t: Ints) -> np.ndarray:
        """Any change that is still to come before T could set a run going again."""
        stage = bisect_left(self.times, self.scenario.T)
        last_change = self.times[stage - 1] if stage else -1
        return np.asarray(self.engine_for(self.stages[stage]).at_rest(x, t) & (t > last_change))

    def _run(self, x: Floats, first: int, t: int, stops: Ints, frames: Floats) -> int:
        clips, kept = 0, int(np.searchsorted(stops, t, "right"))
        frames[:, :kept] = x[:, None]
        while kept < len(stops):
            for speaker, variant in self.plants.get(t, ()):
                x = self.plant(x, speaker, variant)
            stage = bisect_right(self.times, t)
            end = min([int(stops[-1]), *self.times[stage : stage + 1]])
            due = stops[kept : np.searchsorted(stops, end, "right")]
            part, clipped = self.engine_for(self.stages[stage]).advance(
                x, first, t, np.append(due, end)
            )
            frames[:, kept : kept + len(due)] = part[:, :-1]
            x, t, kept, clips = part[:, -1], end, kept + len(due), clips + clipped
        return clips


def speaker_named(label: str, network: Network) -> int:
    speaker = network.speaker(label)
    if speaker is None:
        raise ScenarioError(
            f"A change plants a variant at {quote(label)}, but no speaker has that label.",
            "changes",
        )
    return speaker
