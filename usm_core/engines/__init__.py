"""The table of engines. A new engine is one module and one entry here.

Modules load on first use, because importing Numba would slow down `usm run --help`.
"""

from importlib import import_module

from ..networks import Network
from ..scenario import Scenario, non_neutral_parameters
from ..scenario.mechanisms import classes_are_groups, has_preferences, uses_groups
from ..support.errors import ScenarioError
from .engine import Engine, Record
from .state import Extra, Frames, State
from .timeline import Timeline

__all__ = [
    "ENGINES",
    "Engine",
    "Extra",
    "Frames",
    "Record",
    "State",
    "check",
    "create",
    "mean_field_could_cover",
    "not_covered",
]

ENGINES = {
    "usm": ("discrete", "Discrete"),
    "shmf": ("shmf", "MeanField"),
    "dirichlet": ("continuous", "Dirichlet"),
    "weak-noise": ("continuous", "WeakNoise"),
    "deterministic": ("continuous", "Deterministic"),
    "kramers-moyal": ("kramers_moyal", "KramersMoyal"),
}


def not_covered(scenario: Scenario) -> list[str]:
    """The parameters in use that the scenario's engine does not cover."""
    names = [] if scenario.engine == "usm" else non_neutral_parameters(scenario)
    if scenario.engine == "shmf" and classes_are_groups(scenario):
        covered = ["outgroup"]
        if has_preferences(scenario) and scenario.integrator == "token":
            covered.append("selection")
        return [name for name in names if name not in covered]
    return names


def mean_field_could_cover(scenario: Scenario) -> bool:
    """Whether the sHMF would, with the groups as its classes and its usual integrator."""
    return not not_covered(
        scenario.replace(engine="shmf", classes=scenario.grouping, integrator=None)
    )


def check(scenario: Scenario) -> None:
    if not (names := not_covered(scenario)):
        return
    advice = "the usm engine"
    if scenario.engine == "shmf" and mean_field_could_cover(scenario):
        advice = f"classes = {scenario.grouping} with the token integrator, or {advice}"
    raise ScenarioError(
        f"The {scenario.engine} engine does not cover {names[0]}, which is "
        f"{getattr(scenario, names[0]):g}. Use {advice}.",
        "engine",
        *names,
    )


def create(scenario: Scenario, network: Network) -> Engine:
    """The engine that a seeded scenario names, ready to run on `network`."""
    if scenario.changes:
        return Timeline(scenario, network, create)
    check(scenario)
    module, name = ENGINES[scenario.engine]
    if scenario.engine == "usm" and (
        uses_groups(scenario) or scenario.momentum or scenario.lifespan
    ):
        module, name = "mechanisms", "WithMechanisms"
    engine: Engine = getattr(import_module(f".{module}", __name__), name)(scenario, network)
    return engine
