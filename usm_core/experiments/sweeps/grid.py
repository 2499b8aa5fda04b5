"""The cells of a sweep: a scenario for every combination of the varied values."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ... import engines
from ...networks import Network
from ...scenario import Scenario
from ...scenario.parameters import checked, parameter_named
from ...scenario.spelling import spell
from ...support.errors import ScenarioError, quote

MOST_CELLS = 100_000


@dataclass(frozen=True)
class Grid:
    base: Scenario
    vary: dict[str, tuple[Any, ...]]
    #: What stands for each of those values in tables, figures and messages: a number or text.
    shown: dict[str, tuple[Any, ...]]
    #: In the order of `itertools.product`: the last parameter changes fastest.
    cells: tuple[Scenario, ...]
    #: Each cell's varied values, as they are shown.
    keys: tuple[dict[str, Any], ...]


def grid(base: Scenario, vary: Mapping[str, Iterable[Any]]) -> Grid:
    """Every cell is checked now, as far as that can be done without building its network."""
    values, shown = {}, {}
    for spelled, given in vary.items():
        if (name := parameter_named(spelled)) in values:
            raise ScenarioError(f"{name} is varied twice. Give it one list of values.", name)
        values[name], shown[name] = _values(name, given)
    if not values:
        raise ScenarioError("A sweep needs at least one parameter to vary, such as q=0.001,0.01.")
    if (count := math.prod(map(len, values.values()))) > MOST_CELLS:
        raise ScenarioError(f"A sweep has up to {MOST_CELLS:,} cells, but this one has {count:,}.")
    cells, keys = [], tuple(_combinations(shown))
    for changes, key in zip(_combinations(values), keys, strict=True):
        with in_cell(key):
            cells.append(base.replace(**changes))
            engines.check(cells[-1])
    return Grid(base, values, shown, tuple(cells), keys)


def where(key: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {spell(value)}" for name, value in key.items())


@contextmanager
def in_cell(key: Mapping[str, Any]) -> Iterator[None]:
    """Make an error say which cell it is about."""
    try:
        yield
    except ScenarioError as error:
        raise ScenarioError(f"In the cell {where(key)}: {error}", *error.parameters) from None


def _combinations(values: Mapping[str, Iterable[Any]]) -> Iterator[dict[str, Any]]:
    return (dict(zip(values, each, strict=True)) for each in itertools.product(*values.values()))


def _values(name: str, given: Iterable[Any]) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
    """The checked values, and how each is shown."""
    named = given if name == "network" and isinstance(given, Mapping) else {}
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    listed = list(named.values() or given) if is_list else []
    if any(value is None for value in listed):
        raise ScenarioError(
            f"{name} needs a list of values to take, and None is not one. For its default, give "
            "the value, or run a sweep without it.",
            name,
        )
    if not listed:
        raise ScenarioError(f"{name} needs a list of values to take, but has {quote(given)}.", name)
    values = tuple(checked({name: value})[name] for value in listed)
    if name == "network":
        shown = tuple(map(str, named)) or _network_names(listed, values)
    else:
        shown = tuple(spell(each) if isinstance(each, tuple | dict) else each for each in values)
    places: dict[Any, int] = {}
    for place, value in enumerate(values):
        if (earlier := places.setdefault(value, place)) != place:
            raise ScenarioError(
                f"The values of {name} must differ, but {quote(shown[earlier])} and "
                f"{quote(shown[place])} are the same.",
                name,
            )
    return values, shown


def _network_names(given: list[Any], networks: tuple[str | Network, ...]) -> tuple[str, ...]:
    """A family's or a graph's own name, or else the network's place in the list."""
    own = [str(each if isinstance(each, str) else getattr(each, "name", "")) for each in given]
    return tuple(
        network
        if isinstance(network, str)
        else name
        if name and own.count(name) == 1
        else f"network {place} ({network.size:,} speakers)"
        for place, (name, network) in enumerate(zip(own, networks, strict=True), start=1)
    )
