"""A few seconds of the live run, computed from the state that the browser holds."""

from typing import Any

import numpy as np
from pydantic import Field

from usm_core import ScenarioError
from usm_core.engines import Engine
from usm_core.support.arrays import Floats

from ...server import admission
from ...server.messages import Time, encode
from . import pin
from .checkpoints import Position, fastest, restore
from .views import drawn_classes

FRAMES_PER_SECOND = 50
#: Bounds the size of a reply, in speakers' beliefs.
MOST_BELIEFS = 500_000


class Request(Position):
    speed: int = Field(ge=1, le=100_000)
    seconds: float = Field(gt=0, le=3)
    #: Variants to plant at `t`, each as (speaker, variant), and the speaker whose belief to send.
    plants: list[tuple[int, int]] = Field([], max_length=1000)
    follow: int | None = None
    #: A time that the frames must not pass, because something happens then.
    until: Time | None = None


def answer(request: Request) -> dict[str, Any]:
    """The frames from `request.t` on, the first being the state at that very time."""
    engines = pin.engines_with(request.query, request.pin)
    scenario = engines["usm"].scenario
    t, states = restore(request, engines)
    speakers = [speaker for speaker, _ in request.plants] + [request.follow or 0]
    if not all(0 <= s < scenario.N for s in speakers) or not all(
        1 <= v <= scenario.V for _, v in request.plants
    ):
        raise ScenarioError("This scenario has no such speaker or variant.")
    for speaker, variant in request.plants:
        # The pinned run shows what would have happened otherwise.
        for name in states.keys() - {pin.NAME}:
            states[name] = engines[name].plant(states[name], speaker, variant)

    # When requests pile up, heavy runs slow down rather than stall everyone's.
    most = max(1, fastest(engines) // max(1, admission.LIVE.active - 1))
    pace = min(request.speed, most)
    stride = max(1, round(pace / FRAMES_PER_SECOND))
    beliefs = max(engine.rows * engine.scenario.V for engine in engines.values())
    count = min(min(pace * request.seconds, most) / stride, MOST_BELIEFS / beliefs)
    times = t + stride * np.arange(max(1, round(count)) + 1)
    if request.until is not None:
        times = np.unique(np.minimum(times, max(t, request.until)))
    frames = {
        name: engine.advance(states[name], 0, t, times)[0][0] for name, engine in engines.items()
    }

    def checkpoint(frame: int) -> dict[str, Any]:
        encoded = {name: encode(x[frame], "f8") for name, x in frames.items()}
        return {
            "query": request.query,
            "pin": request.pin,
            "t": int(times[frame]),
            "states": encoded,
        }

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


def _means(engine: Engine, frames: Floats) -> Floats:
    """The population's mean, then each drawn class's."""
    by_class = engine.observe(frames, "classes")[:, drawn_classes(engine.classes)]
    return np.concatenate([engine.observe(frames, "population"), by_class], axis=1)
