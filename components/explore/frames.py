"""A second or so of the live run, computed from the state that the browser holds."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pydantic import Field

from usm_core import ScenarioError
from usm_core.arrays import Floats
from usm_core.engines import Engine

from .. import links, models
from ..wire import Message, Time, decode_state, encode
from .views import drawn_classes

FRAMES_PER_SECOND = 50
#: The share of a core that one visitor's run may take. A heavier run plays more slowly.
CPU_SHARE = 0.3
#: Bounds the size of a reply, in speakers' beliefs.
MOST_BELIEFS = 500_000

States = dict[str, Floats]


class Checkpoint(Message):
    """A state, and the scenario under which the run went on from it."""

    query: str
    t: Time
    states: dict[str, str]


class Request(Message):
    query: str
    speed: int = Field(ge=1, le=100_000)
    seconds: float = Field(gt=0, le=1)
    #: The time on screen, from which `query` applies, and the last checkpoint before it.
    t: Time = 0
    checkpoint: Checkpoint | None = None
    #: Variants to plant at `t`, each as (speaker, variant), and the speaker whose belief to send.
    plants: list[tuple[int, int]] = Field([], max_length=1000)
    follow: int | None = None
    #: A time that the frames must not pass, because something happens then.
    until: Time | None = None


def answer(request: Request) -> dict[str, Any]:
    """The frames from `request.t` on, the first being the state at that very time."""
    scenario = links.from_query(request.query)
    engines = models.engines_of(scenario)
    t = request.t if request.checkpoint else 0
    states = _states_at(t, request.checkpoint, engines)
    speakers = [speaker for speaker, _ in request.plants] + [request.follow or 0]
    if not all(0 <= s < scenario.N for s in speakers) or not all(
        1 <= v <= scenario.V for _, v in request.plants
    ):
        raise ScenarioError("This scenario has no such speaker or variant.")
    for speaker, variant in request.plants:
        states = {name: engines[name].plant(x, speaker, variant) for name, x in states.items()}

    pace = min(request.speed, _fastest(engines))
    stride = max(1, round(pace / FRAMES_PER_SECOND))
    count = min(pace * request.seconds / stride, MOST_BELIEFS / (scenario.N * scenario.V))
    times = t + stride * np.arange(max(1, round(count)) + 1)
    if request.until is not None:
        times = np.unique(np.minimum(times, max(t, request.until)))
    frames = {
        name: engine.advance(states[name], 0, t, times)[0][0] for name, engine in engines.items()
    }

    def checkpoint(frame: int) -> dict[str, Any]:
        encoded = {name: encode(x[frame], "f8") for name, x in frames.items()}
        return {"query": request.query, "t": int(times[frame]), "states": encoded}

    means = {name: _means(engines[name], x) for name, x in frames.items()}
    if request.follow is not None:
        means["followed"] = frames["usm"][:, request.follow]
    return {
        "times": times,
        "pace": pace,
        "means": {name: encode(x, "f4") for name, x in means.items()},
        "speakers": encode(np.rint(255 * frames["usm"][..., :-1]), "u1"),
        "start": checkpoint(0),
        "end": checkpoint(-1),
    }


def _fastest(engines: Mapping[str, Engine]) -> int:
    return max(1, int(CPU_SHARE / sum(engine.cost for engine in engines.values())))


def _states_at(t: int, checkpoint: Checkpoint | None, engines: Mapping[str, Engine]) -> States:
    """A slider moves between checkpoints, so replay up to that moment under the old settings."""
    if checkpoint is None:
        return {name: engine.start(range(1)) for name, engine in engines.items()}
    before = models.engines_of(links.from_query(checkpoint.query))
    if not 0 <= t - checkpoint.t <= 2 * _fastest(before):
        raise ScenarioError(f"t = {t} is too far from the checkpoint at {checkpoint.t}.")
    states: States = {}
    for name, engine in engines.items():
        if name not in before:
            # It has only now come to cover the settings, so it starts from where the USM stands.
            states[name] = engine.rows_of(states["usm"][0])
            continue
        if name not in checkpoint.states:
            raise ScenarioError(f"The checkpoint has no state for the {name} engine.")
        # The state must fit both the scenario it comes from and the one it goes on under.
        decode_state(checkpoint.states[name], engine)
        x = decode_state(checkpoint.states[name], before[name])
        states[name] = before[name].advance(x, 0, checkpoint.t, np.array([t]))[0][:, 0]
    return states


def _means(engine: Engine, frames: Floats) -> Floats:
    """The population's mean, then each drawn class's."""
    by_class = engine.observe(frames, "classes")[:, drawn_classes(engine.classes)]
    return np.concatenate([engine.observe(frames, "population"), by_class], axis=1)
