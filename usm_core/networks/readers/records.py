"""Nodes and edges that come as named fields, as in XML, GML and JSON."""

from collections.abc import Hashable, Mapping

from ..ties import Ties
from . import headings
from .options import Options
from .values import weight


def _take(data: dict[str, str], *names: str) -> str | None:
    """Remove and return the first of these fields that is there, in any letter case."""
    keys = {key.lower(): key for key in data}
    return next((data.pop(keys[name]) for name in names if name in keys), None)


def add_node(key: Hashable, fields: Mapping[str, str], ties: Ties) -> None:
    data = dict(fields)
    label = _take(data, "label", "name")
    ties.describe(key, label or "", data)


def add_edge(
    ends: tuple[Hashable, Hashable],
    fields: Mapping[str, str],
    line: int,
    options: Options,
    ties: Ties,
) -> None:
    cell = _take(dict(fields), "weight", "value")
    if cell is None:
        cell = next((fields[name] for name in fields if headings.plain(name) == "edgeweight"), None)
    ties.add(*ends, 1 if cell is None else weight(cell, line, options, ties))
