"""Networks and engines, built once and shared. The caches hold nothing of any one visitor's."""

from functools import lru_cache

from usm_core import Scenario, engines
from usm_core.arrays import Floats
from usm_core.engines import Engine
from usm_core.networks import FAMILIES, Network, Shape, generate
from usm_core.plots.positions import place
from usm_core.scenario import shape_of

from . import limits


def network(scenario: Scenario) -> Network:
    assert isinstance(scenario.network, str)
    assert scenario.seed is not None
    return _network(scenario.network, shape_of(scenario), scenario.seed)


@lru_cache(128)
def _network(family: str, shape: Shape, seed: int) -> Network:
    limits.check_edges(FAMILIES[family].edges(shape))
    return generate(family, shape, seed)


@lru_cache(128)
def positions(of: Network, family: str) -> Floats:
    return place(of, family)


@lru_cache(64)
def engines_of(scenario: Scenario) -> dict[str, Engine]:
    """The USM, the sHMF, and the scenario's own engine if it is neither."""
    if scenario.classes == "community" and "community" not in network(scenario).attributes:
        limits.check_detection(len(network(scenario).edges))
    built: dict[str, Engine] = {
        name: engines.create(scenario.replace(engine=name), network(scenario))
        for name in dict.fromkeys(["usm", "shmf", scenario.engine])
    }
    limits.check_cost(max(engine.cost for engine in built.values()))
    return built
