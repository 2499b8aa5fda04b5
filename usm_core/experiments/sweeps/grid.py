"""The cells of a sweep: a scenario for every combination of the varied values."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ... import engines
from ...errors import ScenarioError, quote
from ...networks import Network
from ...parameters import checked
from ...scenario import Scenario
from ...spelling import spell

MOST_CELLS = 100_000


@dataclass(frozen=True)
class Grid:
    base: Scenario
    vary: dict[str, tuple[Any, ...]]
    #: In the order of `itertools.product`: the last parameter changes fastest.
    cells: tuple[Scenario, ...]


def grid(base: Scenario, vary: Mapping[str, Iterable[Any]]) -> Grid:
    """Every cell is checked now, so that none fails after hours of the others."""
    values = {name: _values(name, given) for name, given in vary.items()}
    if not values:
        raise ScenarioError("A sweep needs at least one parameter to vary, such as q=0.001,0.01.")
    if (count := math.prod(map(len, values.values()))) > MOST_CELLS:
        raise ScenarioError(f"A sweep has up to {MOST_CELLS:,} cells, but this one has {count:,}.")
    cells = []
    for combination in itertools.product(*values.values()):
        changes = dict(zip(values, combination, strict=True))
        try:
            cells.append(base.replace(**changes))
            engines.check(cells[-1])
        except ScenarioError as error:
            where = ", ".join(f"{name} = {spell(value)}" for name, value in changes.items())
            raise ScenarioError(f"In the cell {where}: {error}", *error.parameters) from None
    return Grid(base, values, tuple(cells))


def _values(name: str, given: Iterable[Any]) -> tuple[Any, ...]:
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
    if not listed or any(value is None for value in listed):
        raise ScenarioError(f"{name} needs a list of values to take, but has {quote(given)}.", name)
    values = tuple(checked({name: value})[name] for value in listed)
    if any(isinstance(value, Network) for value in values):
        raise ScenarioError("A sweep varies networks by name. Give each graph its own sweep.", name)
    if len(set(values)) < len(values):
        raise ScenarioError(f"The values of {name} must differ, but are {quote(listed)}.", name)
    return values
