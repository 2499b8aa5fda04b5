"""Scenario: one frozen, validated description of a run."""

from __future__ import annotations

import json
import secrets
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import files, mutation, starts
from .arrays import Floats
from .errors import ScenarioError, quote
from .networks import FAMILIES, Network, Shape, convert, generate
from .parameters import FAMILY_PARAMETERS, FIELDS, MOST_EDGES, Parameters, checked
from .version import __version__

if TYPE_CHECKING:
    import networkx as nx

FORMAT_VERSION = 1


class Scenario(Parameters):
    """A run of the model. Every parameter is a keyword, and the defaults are the paper's.

    The parameters are listed in docs/parameters.md and by ``usm run --help``.

    Raises
    ------
    ScenarioError
        If a value is out of range or the values do not go together.

    Examples
    --------
    >>> scenario = Scenario(network="star", N=100, h=0.1, seed=1)
    >>> scenario.replace(N=10)
    Scenario(network='star', N=10, h=0.1, seed=1)
    """

    def __init__(self, /, **parameters: Any) -> None:
        super().__init__(**checked(parameters))
        self._settle_network()
        self._settle_errors()
        if self.V != 2 and (biases := perception_biases(self)):
            raise ScenarioError(
                f"{biases[0]} is defined for two variants, but V is {self.V}. "
                f"Use V = 2, or {biases[0]} = 0.",
                biases[0],
                "V",
                "M",
            )
        if self.camp is not None:
            self._fill(x0="camps")
            if self.x0 != "camps":
                raise ScenarioError(
                    f"camp needs x0 = camps, but x0 is {quote(self.x0)}.", "camp", "x0"
                )
        starts.check(self.x0, self.N, self.V)
        if self.changes:
            stages(self)

    def replace(self, **changes: Any) -> Scenario:
        """A copy with some parameters changed. None restores a default.

        A new network drops the old one's parameters that it does not have, and `q` and `M`
        displace each other.
        """
        kept = {name: getattr(self, name) for name in self.model_fields_set}
        return Scenario(**overlay(kept, changes))

    def to_networkx(self) -> nx.Graph[Any]:
        """The network that this scenario runs on. Without a seed, a random one is drawn afresh."""
        return convert.to_networkx(network_of(seeded(self)))

    def save(self, path: files.StrPath) -> None:
        """Write the scenario as versioned JSON, which `load` and ``usm run`` read."""
        with files.replacing(path) as stream:
            stream.write(file_text(self))

    @staticmethod
    def load(path: files.StrPath) -> Scenario:
        """Read a scenario file."""
        return Scenario(**read_parameters(path))

    def __eq__(self, other: object) -> bool:
        # Pydantic would also compare which values were given and which were defaults.
        return isinstance(other, Scenario) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(tuple(self.__dict__.values()))

    def __repr_args__(self) -> list[tuple[str, Any]]:
        return [(name, getattr(self, name)) for name in FIELDS if name in self.model_fields_set]

    def _fill(self, **values: Any) -> None:
        """Set what was not given. `replace` works these out afresh."""
        self.__dict__.update({k: v for k, v in values.items() if k not in self.model_fields_set})

    def _settle_network(self) -> None:
        family = None if isinstance(self.network, Network) else FAMILIES[self.network]
        for name in FAMILY_PARAMETERS:
            if name in self.model_fields_set and not (family and name in family.defaults):
                takers = ", ".join(key for key, other in FAMILIES.items() if name in other.defaults)
                raise ScenarioError(
                    f"{name} is {getattr(self, name)}, but this network has no {name}. "
                    f"Leave it out, or choose from: {takers}.",
                    name,
                )
        if isinstance(self.network, Network):
            self._fill(N=self.network.size)
            if self.network.size != self.N:
                raise ScenarioError(
                    f"The network has {self.network.size} speakers, but N is {self.N}. "
                    "Leave N out.",
                    "N",
                )
        elif family:
            self._fill(N=family.fixed_size or self.N)
            self._fill(**family.defaults_for(self.N))
            family.check(shape_of(self))
            if (edges := family.edges(shape_of(self))) > MOST_EDGES:
                raise ScenarioError(
                    f"This network would have {edges:,} edges, and the limit is {MOST_EDGES:,}. "
                    "Use a smaller N or a sparser network.",
                    "N",
                    "k",
                )
        if self.weighted:
            self._settle_weights()

    def _settle_weights(self) -> None:
        own = isinstance(self.network, Network) and self.network.weights is not None
        if not own and self.network != "karate":
            said = self.network.notices if isinstance(self.network, Network) else ()
            why = "".join(f" {notice}" for notice in said if "weights cannot" in notice)
            raise ScenarioError(
                f"weighted is true, but this network has no weights that differ.{why}", "weighted"
            )
        self._fill(schedule="random")
        if self.schedule != "random":
            raise ScenarioError(
                "A sweep uses every tie once, so it cannot follow weights. Use schedule = random.",
                "schedule",
                "weighted",
            )

    def _settle_errors(self) -> None:
        if self.M is None:
            return
        if "q" in self.model_fields_set:
            raise ScenarioError(f"M replaces q, but q = {self.q} is given too. Give one.", "q", "M")
        self._fill(q=None, V=len(self.M))
        mutation.check(self.M, self.V)


def overlay(kept: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Lay `changes` over `kept`, dropping the kept values that they make meaningless."""
    dropped: set[str] = set()
    if "network" in changes:
        name = checked({"network": changes["network"]}).get("network", "regular")
        family = FAMILIES[name] if isinstance(name, str) else None
        dropped |= set(FAMILY_PARAMETERS) - set(family.defaults if family else ())
        if not family or family.fixed_size:
            dropped.add("N")
        else:
            dropped.add("weighted")
    if changes.get("M") is not None:
        dropped |= {"q", "V"}
    if changes.get("q") is not None and isinstance(kept.get("M"), list | tuple):
        # The matrix goes, but the number of variants that it stood for stays.
        dropped.add("M")
        kept = {"V": len(kept["M"]), **kept}
    return {**{name: value for name, value in kept.items() if name not in dropped}, **changes}


def stages(scenario: Scenario) -> list[Scenario]:
    """The settings at the start and after each change, with no changes of their own."""
    found = [scenario.replace(changes=None)] if scenario.changes else [scenario]
    for change in scenario.changes:
        try:
            found.append(found[-1].replace(**change.settings))
            if found[-1].V != scenario.V or not 1 <= change.get("variant", 1) <= scenario.V:
                raise ScenarioError(f"The run has variants 1 to {scenario.V}, and no others.")
        except ScenarioError as error:
            raise ScenarioError(f"In the change at t = {change['t']}: {error}", "changes") from None
    return found


def seeded(scenario: Scenario) -> Scenario:
    """The scenario with a seed, drawn now if it has none. Short seeds are easy to copy."""
    if scenario.seed is not None:
        return scenario
    return scenario.replace(seed=secrets.randbelow(10**9))


def perception_biases(scenario: Scenario) -> list[str]:
    """The parameters in use that make a listener perceive something other than what was said."""
    return [name for name in ("selection", "regularisation") if getattr(scenario, name)]


def departures(scenario: Scenario) -> list[str]:
    """The parameters in use that the paper's neutral model does not have."""
    return perception_biases(scenario) + ["prestige"] * (scenario.prestige != 1)


def shape_of(scenario: Scenario) -> Shape:
    return Shape(scenario.N, **{name: getattr(scenario, name) or 0 for name in FAMILY_PARAMETERS})


def network_of(scenario: Scenario) -> Network:
    if isinstance(scenario.network, Network):
        return scenario.network
    assert scenario.seed is not None
    return generate(scenario.network, shape_of(scenario), scenario.seed)


def matrix_of(scenario: Scenario) -> Floats:
    return mutation.matrix(scenario.M, scenario.q, scenario.V)


def given_json(scenario: Scenario) -> dict[str, Any]:
    """Only the values that were given, so that `replace` treats a reloaded copy alike."""
    given = scenario.model_fields_set
    return {name: value for name, value in to_json(scenario).items() if name in given}


def to_json(scenario: Scenario) -> dict[str, Any]:
    """Every value in force, defaults included, so that a file outlives a change of default."""
    values = {name: value for name, value in scenario if value is not None}
    if isinstance(scenario.network, Network):
        values["network"] = convert.to_json(scenario.network)
    return values


def file_text(scenario: Scenario) -> str:
    stamp = {"version": FORMAT_VERSION, "release": __version__}
    return json.dumps(stamp | to_json(scenario)) + "\n"


def read_parameters(path: files.StrPath) -> dict[str, Any]:
    return parameters_in(files.read_json(path), path)


def parameters_in(data: Any, path: files.StrPath) -> dict[str, Any]:
    """The parameters in a scenario file's JSON."""
    if not isinstance(data, dict):
        raise ScenarioError(
            f'{path} must hold a JSON object such as {{"N": 100}}, but holds {quote(data)}.'
        )
    files.check_version(path, data.pop("version", FORMAT_VERSION), FORMAT_VERSION)
    return {name: value for name, value in data.items() if name != "release"}
