"""A few seconds of the live run, computed from the state that the browser holds."""

import numpy as np
from pydantic import Field
from typing_extensions import TypedDict

from usm_core import ScenarioError
from usm_core.engines import Engine, Frames
from usm_core.support.arrays import Floats

from ...server import admission
from ...server.messages import Time, encode
from . import overhearing, pin
from .checkpoints import Checkpoint, Position, States, fastest, restore
from .series import drawn_classes

FRAMES_PER_SECOND = 50
#: More than can be read, so that the page finds a fresh one whenever it is ready for it.
TALKS_PER_SECOND = 2
#: Bounds the size of a reply, in speakers' beliefs.
MOST_BELIEFS = 500_000


class FramesRequest(Position):
    speed: int = Field(ge=1, le=100_000)
    seconds: float = Field(gt=0, le=3)
    #: Variants to plant at `t`, each as (speaker, variant), and the speaker whose belief to send.
    plants: list[tuple[int, int]] = Field(default=[], max_length=1000)
    follow: int | None = None
    #: A time that the frames must not pass, because something happens then.
    until: Time | None = None


class FramesReply(TypedDict):
    times: list[int]
    #: Updates per second: less than the speed asked for if the run is too heavy for that.
    pace: int
    #: In base64, a row per frame: each engine's means as float32, and all but the last of each
    #: speaker's shares as a byte.
    means: dict[str, str]
    speakers: str
    #: For some of the frames, on a small network.
    talks: list[overhearing.Talk]
    start: Checkpoint
    end: Checkpoint


def answer(request: FramesRequest) -> FramesReply:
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
    beliefs = max(engine.state_size for engine in engines.values())
    count = min(min(pace * request.seconds, most) / stride, MOST_BELIEFS / beliefs)
    times = t + stride * np.arange(max(1, round(count)) + 1)
    if request.until is not None:
        times = np.unique(np.minimum(times, max(t, request.until)))
    usm, frames = engines["usm"], {}
    every = max(1, round(pace / stride / TALKS_PER_SECOND))
    planted = request.plants[-1][0] if request.plants else None
    frames["usm"], talks = overhearing.advance(usm, states["usm"], times, every, planted)
    frames |= {name: e.advance(states[name], times) for name, e in engines.items() if e is not usm}

    def checkpoint(at: States) -> Checkpoint:
        saved = {name: engines[name].save(state) for name, state in at.items()}
        return Checkpoint(query=request.query, pin=request.pin, t=at["usm"].t, states=saved)

    means = {name: _means(engines[name], made) for name, made in frames.items()}
    by_speaker = usm.observe(frames["usm"], "agents")[0]
    if request.follow is not None:
        means["followed"] = by_speaker[:, request.follow]
    return {
        "times": times.tolist(),
        "pace": pace,
        "means": {name: encode(x, "f4") for name, x in means.items()},
        "speakers": encode(np.rint(255 * by_speaker[..., :-1]), "u1"),
        "talks": talks,
        "start": checkpoint(states),
        "end": checkpoint({name: made.end for name, made in frames.items()}),
    }


def _means(engine: Engine, frames: Frames) -> Floats:
    """The population's mean, then each drawn class's."""
    by_class = engine.observe(frames, "classes")[0][:, drawn_classes(engine.classes)]
    return np.concatenate([engine.observe(frames, "population")[0], by_class], axis=1)
