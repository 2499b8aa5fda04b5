"""The table of engines. A new engine is one module and one entry here.

Modules load on first use, because importing Numba would slow down every `usm --help`.
"""

from importlib import import_module

from ..networks import Network
from ..scenario import Scenario
from .engine import Engine, Record

__all__ = ["ENGINES", "Engine", "Record", "create"]

ENGINES = {
    "usm": ("discrete", "Discrete"),
    "shmf": ("shmf", "MeanField"),
    "dirichlet": ("limits", "Dirichlet"),
    "weak-noise": ("limits", "WeakNoise"),
    "deterministic": ("limits", "Deterministic"),
    "kramers-moyal": ("kramers_moyal", "KramersMoyal"),
}


def create(scenario: Scenario, network: Network) -> Engine:
    """The engine that a seeded scenario names, ready to run on `network`."""
    module, name = ENGINES[scenario.engine]
    engine: Engine = getattr(import_module(f".{module}", __name__), name)(scenario, network)
    return engine
