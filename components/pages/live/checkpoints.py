"""The live run's state, which the browser holds."""

from collections.abc import Mapping

import numpy as np

from usm_core import ScenarioError
from usm_core.engines import Engine
from usm_core.support.arrays import Floats

from ...server.messages import Few, Message, Time, decode_state
from . import pin

#: The share of a core that one visitor's run may take. A heavier run plays more slowly.
CPU_SHARE = 0.3

States = dict[str, Floats]


class Checkpoint(Message):
    """A state, and the scenarios under which the run and its pinned twin went on from it."""

    query: str
    pin: str | None = None
    t: Time
    states: Few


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
        return 0, {name: engine.start(range(1)) for name, engine in engines.items()}
    before = pin.engines_with(checkpoint.query, checkpoint.pin)
    if not 0 <= t - checkpoint.t <= 2 * fastest(before):
        raise ScenarioError(f"t = {t} is too far from the checkpoint at {checkpoint.t}.")
    states: States = {}
    for name, engine in engines.items():
        if name not in before:
            # It has only now joined in, so it starts from where the USM stands.
            if states["usm"].shape[1:] != (engine.scenario.N, engine.scenario.V):
                raise ScenarioError(f"The {name} engine cannot start from the USM's state.")
            states[name] = engine.rows_of(states["usm"][0])
            continue
        if name not in checkpoint.states:
            raise ScenarioError(f"The checkpoint has no state for the {name} engine.")
        # The state must fit both the scenario it comes from and the one it goes on under.
        x = decode_state(checkpoint.states[name], before[name])
        if x.shape[1:] != (engine.rows, engine.scenario.V):
            raise ScenarioError(f"The checkpoint's state does not fit the {name} engine.")
        if t > checkpoint.t:
            x = before[name].advance(x, 0, checkpoint.t, np.array([t]))[0][:, 0]
        states[name] = x
    return t, states
