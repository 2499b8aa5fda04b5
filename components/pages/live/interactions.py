"""The next network update of the live run, interaction by interaction."""

from typing_extensions import TypedDict

from usm_core.engines.discrete import Discrete

from ...server import links, models
from .checkpoints import Position, restore

#: Shown at four seconds each, these outlast any lecture's patience.
MOST = 200


class Interaction(TypedDict):
    """Each list has a row for either speaker, and a number for each variant."""

    speakers: tuple[int, int]
    tokens: list[list[int]]
    heard: list[list[float]]
    before: list[list[float]]
    after: list[list[float]]
    #: The blend of both utterances toward which a belief moves.
    aim: list[list[float]]


class InteractionsReply(TypedDict):
    #: In the whole update.
    total: int
    interactions: list[Interaction]


def answer(position: Position) -> InteractionsReply:
    scenario = links.from_query(position.query)
    engine = models.engines_of(scenario)["usm"]
    assert isinstance(engine, Discrete)
    _, states = restore(position, {"usm": engine})
    return {
        "total": len(engine.network.edges),
        "interactions": [
            Interaction(
                speakers=step.speakers,
                tokens=step.tokens.tolist(),
                heard=step.heard.tolist(),
                before=step.before.tolist(),
                after=step.after.tolist(),
                aim=step.aim.tolist(),
            )
            for step in engine.interactions(states["usm"], MOST)
        ],
    }
