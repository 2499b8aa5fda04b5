"""The band of likely paths, from the moment of the live run's start or its last change."""

from pydantic import Field
from typing_extensions import TypedDict

from usm_core import Scenario, ScenarioError
from usm_core.networks import Network
from usm_core.theory import forecasts
from usm_core.theory.verdict import needs_forecast

from ...server import links, models
from ...server.messages import Message

#: More updates than anyone watches.
HORIZON = 1e9


class BandRequest(Message):
    query: str
    #: The population's share of variant 1 now.
    share: float = Field(ge=0, le=1)


class BandReply(TypedDict):
    #: Rows of the updates since then, and the band's lower and upper edge.
    rows: list[list[float]]


def is_drawn(scenario: Scenario, network: Network) -> bool:
    try:
        forecasts.check(scenario, network)
    except ScenarioError:
        return False
    return needs_forecast(scenario, network)


def answer(request: BandRequest) -> BandReply:
    scenario = links.from_query(request.query)
    forecasts.check(scenario, network := models.network(scenario))
    band = forecasts.band_from(scenario, network, request.share, HORIZON)
    return {"rows": band[:, [0, 1, 3]].round(5).tolist()}
