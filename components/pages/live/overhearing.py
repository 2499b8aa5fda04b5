"""Now and then one of the live run's interactions, for the speech bubbles."""

import numpy as np
from typing_extensions import TypedDict

from usm_core.engines import Engine, Frames, State
from usm_core.engines.discrete import Discrete
from usm_core.support.arrays import Ints

#: In a larger crowd, a bubble hides more than it shows.
MOST_SPEAKERS = 100
#: How far into an update to look for a speaker's first interaction.
MOST_SEARCHED = 300


class Talk(TypedDict):
    """An interaction of the update that follows the time t."""

    t: int
    speakers: tuple[int, int]
    #: For either speaker, how many tokens of each variant she drew.
    tokens: list[list[int]]


def advance(
    engine: Engine, state: State, times: Ints, every: int, opener: int | None
) -> tuple[Frames, list[Talk]]:
    """The frames at `times`, with a talk at the first, the last, and `every` so many between.

    The first is the `opener`'s, if she speaks in that update.
    """
    if not isinstance(engine, Discrete) or engine.network.size > MOST_SPEAKERS:
        return engine.advance(state, times), []
    talks, pieces = [_overhear(engine, state, opener)], []
    # Only the end of an advance is a state to go on from, so the run is made in pieces.
    for stops in np.split(times, range(every + 1, len(times), every)):
        pieces.append(engine.advance(state, stops))
        state = pieces[-1].end
        talks.append(_overhear(engine, state))
    beliefs = np.concatenate([piece.beliefs for piece in pieces], axis=1)
    return Frames(times, beliefs, state, sum(piece.clips for piece in pieces)), talks


def _overhear(engine: Discrete, state: State, speaker: int | None = None) -> Talk:
    found = engine.interactions(state, 1 if speaker is None else MOST_SEARCHED)
    chosen = next((each for each in found if speaker in each.speakers), found[0])
    return Talk(t=state.t, speakers=chosen.speakers, tokens=chosen.tokens.tolist())
