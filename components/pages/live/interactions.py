"""The next network update of the live run, interaction by interaction."""

from typing import Any

from usm_core.engines.discrete import Discrete

from ...server import links, models
from .checkpoints import Position, restore

#: Shown at four seconds each, these outlast any lecture's patience.
MOST = 200


def answer(position: Position) -> dict[str, Any]:
    scenario = links.from_query(position.query)
    engine = models.engines_of(scenario)["usm"]
    assert isinstance(engine, Discrete)
    _, states = restore(position, {"usm": engine})
    return {
        "total": len(engine.network.edges),
        "interactions": [
            # Each belief moves by the share lam of the way to its aim, whatever sets the attention.
            step._asdict() | {"aim": step.before + (step.after - step.before) / scenario.lam}
            for step in engine.interactions(states["usm"], MOST)
        ],
    }
