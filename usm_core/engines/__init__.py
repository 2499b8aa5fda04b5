"""The table of engines. A new engine is one module and one entry here.

Modules load on first use, because importing Numba would slow down `usm run --help`.
"""

from importlib import import_module

from ..networks import Network
from ..scenario import Scenario, non_neutral_parameters
from ..support.errors import ScenarioError
from .engine import Engine, Record
from .state import Extra, Frames, State
from .timeline import Timeline

__all__ = ["ENGINES", "Engine", "Extra", "Frames", "Record", "State", "check", "create"]

ENGINES = {
    "usm": ("discrete", "Discrete"),
    "shmf": ("shmf", "MeanField"),
    "dirichlet": ("continuous", "Dirichlet"),
    "weak-noise": ("continuous", "WeakNoise"),
    "deterministic": ("continuous", "Deterministic"),
    "kramers-moyal": ("kramers_moyal", "KramersMoyal"),
}


def check(scenario: Scenario) -> None:
    """Refuse a setting that the scenario's engine does not cover."""
    if scenario.engine != "usm" and (names := non_neutral_parameters(scenario)):
        raise ScenarioError(
            f"The {scenario.engine} engine does not cover {names[0]}, which is "
            f"{getattr(scenario, names[0]):g}. Use the usm engine.",
            "engine",
            *names,
        )


def create(scenario: Scenario, network: Network) -> Engine:
    """The engine that a seeded scenario names, ready to run on `network`."""
    if scenario.changes:
        return Timeline(scenario, network, create)
    check(scenario)
    module, name = ENGINES[scenario.engine]
    engine: Engine = getattr(import_module(f".{module}", __name__), name)(scenario, network)
    return engine
