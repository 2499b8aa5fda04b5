"""Node-link JSON, as NetworkX, D3, Vega, Cytoscape and graphology write it."""

import json
from collections.abc import Hashable
from typing import Any

from ...support.errors import quote
from ..ties import Ties, fault
from .options import Options
from .records import add_edge, add_node

_IDS = ("id", "key", "name", "label")
_NODES = ("nodes", "vertices", "elements")
_LINKS = ("links", "edges", "connections")


def read(text: str, options: Options, ties: Ties) -> None:
    ties.notices.append("A node-link JSON file.")
    nodes, links = _lists(_load(text))
    keys: list[Hashable] = []
    has_ids = False
    for place, node in enumerate(nodes):
        fields = _fields(node) if isinstance(node, dict) else {"name": _text(node)}
        name = next((name for name in _IDS if name in fields), None)
        has_ids |= name in ("id", "key")
        keys.append(fields.pop(name) if name in ("id", "key") else place)
        fields.pop("index", None)
        add_node(keys[-1], fields, ties)
    by_name = {_name(node): key for node, key in zip(nodes, keys, strict=True)}

    pairs = [_link(link, place) for place, link in enumerate(links)]
    ends = [end for (a, b), _ in pairs for end in (a, b)]
    # Whole numbers are positions in the list of nodes, unless they are the nodes' own ids.
    in_range = all(type(end) is int and 0 <= end < len(keys) for end in ends)
    by_place = in_range and not (has_ids and all(_text(end) in ties.numbers for end in ends))

    def key_of(end: Any) -> Hashable:
        name = _text(end)
        return keys[end] if by_place else name if name in ties.numbers else by_name.get(name, name)

    for place, ((a, b), fields) in enumerate(pairs):
        add_edge((key_of(a), key_of(b)), fields, place + 1, options, ties)


def _load(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise fault(f"The JSON is broken: {error.msg}.", error.lineno) from None
    except (RecursionError, ValueError):
        raise fault("The JSON is nested too deeply, or holds too long a number.") from None


def _lists(data: Any) -> tuple[list[Any], list[Any]]:
    data = {"links": data} if isinstance(data, list) else data
    for _ in range(2):
        if not isinstance(data, dict):
            break
        given, data = data, {key.lower(): value for key, value in data.items()}
        nodes: list[Any] = next(
            (data[name] for name in _NODES if isinstance(data.get(name), list)), []
        )
        links = next((data[name] for name in _LINKS if name in data), None)
        if (
            links is None
            and data.keys().isdisjoint([*_NODES, "graph"])
            and (lists := _of_lists(given))
        ):
            return list(given), lists
        if isinstance(links, list):
            return nodes, links
        data = data.get("elements", data.get("graph"))
    raise fault('Node-link JSON needs a list called "links" or "edges", and may have "nodes".')


def _of_lists(data: dict[str, Any]) -> list[Any]:
    """The links of an object that gives each node's neighbours, most of whom have an entry too."""
    if not all(isinstance(value, list) for value in data.values()):
        return []
    links = [[name, _text(other)] for name, others in data.items() for other in others]
    return links if 2 * sum(other in data for _, other in links) > len(links) else []


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    inner = [record[key] for key in ("data", "attributes") if isinstance(record.get(key), dict)]
    return {key: value for part in (*inner, record) for key, value in part.items()}


def _fields(record: dict[str, Any]) -> dict[str, str]:
    return {
        key.lower() if key.lower() in _IDS else _text(key): _text(value)
        for key, value in _flat(record).items()
        if value is not None and (not isinstance(value, dict | list) or key == "id")
    }


def _name(node: Any) -> str | None:
    fields = _fields(node) if isinstance(node, dict) else {"name": _text(node)}
    return fields.get("name", fields.get("label"))


def _text(value: Any) -> str:
    if isinstance(value, dict):
        # D3 replaces a link's ends with the nodes themselves.
        value = next((value[name] for name in _IDS if name in value), "")
    text = str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
    return text.encode(errors="replace").decode().strip()


def _link(link: Any, place: int) -> tuple[tuple[Any, Any], dict[str, str]]:
    if isinstance(link, list) and len(link) in (2, 3):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    record = (
        {key.lower(): value for key, value in _flat(link).items()} if isinstance(link, dict) else {}
    )
    a, b = record.get("source", record.get("from")), record.get("target", record.get("to"))
    if a is None or b is None:
        raise fault(f"Link {place + 1:,} needs a source and a target, but is {quote(link)}.")
    return (a, b), _fields(record)
