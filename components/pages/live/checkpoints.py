"""The live run's state, which the browser holds."""

from collections.abc import Mapping

from usm_core import ScenarioError
from usm_core.engines import Engine, State

from ...server.messages import Message, Texts, Time
from . import pin

#: The share of a core that one visitor's run may take. A heavier run plays more slowly.
CPU_SHARE = 0.3

#: The live run is the scenario's first replica.
LIVE_RUN = range(1)

States = dict[str, State]


class Checkpoint(Message):
    """A state, and the scenarios under which the run and its pinned twin went on from it."""

    query: str
    pin: str | None = None
    t: Time
    states: Texts


class Position(Message):
    """The time on screen, from which `query` applies, and the last checkpoint before it."""

    query: str
    pin: str | None = None
    t: Time = 0
    checkpoint: Checkpoint | None = None


def fastest(engines: Mapping[str, Engine]) -> int:
    """The most updates a second at which these engines may play."""
    return max(1, int(CPU_SHARE / sum(engine.cost for engine in engines.values())))


def restore(position: Position, engines: Mapping[str, Engine]) -> tuple[int, States]:
    """A slider moves between checkpoints, so replay up to that moment under the old settings."""
    t, checkpoint = position.t, position.checkpoint
    if checkpoint is None:
        return 0, {name: engine.start(LIVE_RUN) for name, engine in engines.items()}
    before = pin.engines_with(checkpoint.query, checkpoint.pin)
    if not 0 <= t - checkpoint.t <= 2 * fastest(before):
        raise ScenarioError(f"t = {t} is too far from the checkpoint at {checkpoint.t}.")
    states: States = {}
    for name, engine in engines.items():
        if name not in before:
            # It has only now joined in, so it starts from where the USM stands.
            states[name] = engine.adopt(states["usm"], engines["usm"])
            continue
        if name not in checkpoint.states:
            raise ScenarioError(f"The checkpoint has no state for the {name} engine.")
        state = before[name].restore(checkpoint.states[name], LIVE_RUN, checkpoint.t)
        if t > checkpoint.t:
            state = before[name].advance(state, [t]).end
        states[name] = engine.adopt(state, before[name])
    return t, states
