"""Networks to and from NetworkX graphs and the JSON of a scenario file."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import ScenarioError, quote
from .network import Network

if TYPE_CHECKING:
    import networkx as nx

Tie = tuple[int, int, Any]


def from_networkx(graph: nx.Graph[Any]) -> Network:
    """Speakers keep the graph's node order, and node attributes are kept as text."""
    index = {node: i for i, node in enumerate(graph)}
    keys = sorted({key for _, data in graph.nodes(data=True) for key in data}, key=str)
    attributes = {
        str(key): [str(data.get(key, "")) for _, data in graph.nodes(data=True)] for key in keys
    }
    ties = ((index[a], index[b], data.get("weight")) for a, b, data in graph.edges(data=True))
    return _clean([str(node) for node in graph], ties, attributes)


def to_networkx(network: Network) -> nx.Graph[Any]:
    import networkx as nx

    nodes: Sequence[Any] = network.names or range(network.size)
    graph: nx.Graph[Any] = nx.Graph()
    for i, node in enumerate(nodes):
        graph.add_node(node)
        graph.nodes[node].update({key: values[i] for key, values in network.attributes.items()})
    for e, (a, b) in enumerate(network.edges.tolist()):
        weight = {} if network.weights is None else {"weight": float(network.weights[e])}
        graph.add_edge(nodes[a], nodes[b], **weight)
    return graph


def to_json(network: Network) -> dict[str, Any]:
    data: dict[str, Any] = {"nodes": list(network.labels), "edges": network.edges.tolist()}
    if network.weights is not None:
        data["weights"] = network.weights.tolist()
    if network.attributes:
        data["attributes"] = {key: list(values) for key, values in network.attributes.items()}
    return data


def from_json(data: Mapping[str, Any]) -> Network:
    nodes, edges = data.get("nodes"), data.get("edges")
    if (
        not isinstance(nodes, list)
        or not isinstance(edges, list)
        or set(data) - {"nodes", "edges", "weights", "attributes"}
    ):
        raise _fault(
            'A network in JSON has the lists "nodes" and "edges", and optionally "weights" and '
            f'"attributes", but this one is {quote(data)}.'
        )
    for edge in edges:
        ends = edge if isinstance(edge, list) else []
        if len(ends) != 2 or not all(type(end) is int and 0 <= end < len(nodes) for end in ends):
            raise _fault(
                f'An edge is two positions in "nodes", from 0 to {len(nodes) - 1}, '
                f"but one is {quote(edge)}."
            )
    weights = data.get("weights", [None] * len(edges))
    if not isinstance(weights, list) or len(weights) != len(edges):
        raise _fault(f'"weights" must list one number for each of the {len(edges)} edges.')
    attributes = data.get("attributes", {})
    if not isinstance(attributes, dict) or not all(
        isinstance(values, list) and len(values) == len(nodes) for values in attributes.values()
    ):
        raise _fault(f'Each of "attributes" must list a value for each of the {len(nodes)} nodes.')
    return _clean(
        [str(node) for node in nodes],
        ((a, b, weight) for (a, b), weight in zip(edges, weights, strict=True)),
        {key: [str(value) for value in values] for key, values in attributes.items()},
    )


def _clean(names: list[str], ties: Iterable[Tie], attributes: dict[str, list[str]]) -> Network:
    """Merge repeats, drop what cannot talk, and say what was done."""
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise _fault(f"Node labels must differ as text, but {quote(repeated[0])} is used twice.")
    merged: dict[tuple[int, int], float] = {}
    done: Counter[str] = Counter()
    weighted = False
    for a, b, weight in ties:
        weighted |= weight is not None
        weight = 1.0 if weight is None else weight
        if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
            raise _fault(
                f"A weight must be a number, 0 or more, but the tie between {quote(names[a])} "
                f"and {quote(names[b])} has {quote(weight)}."
            )
        pair = (min(a, b), max(a, b))
        if a == b:
            done["self-loops removed"] += 1
        elif weight == 0:
            done["zero weights read as no tie"] += 1
        else:
            done["repeated or reciprocal ties merged"] += pair in merged
            merged[pair] = merged.get(pair, 0.0) + float(weight)
    if not merged:
        raise _fault("A network needs at least one tie between two speakers, but this has none.")
    kept, edges = np.unique(np.array(list(merged)), return_inverse=True)
    done["isolated nodes removed"] = len(names) - len(kept)
    return Network(
        size=len(kept),
        edges=edges,
        weights=np.array(list(merged.values())) if weighted else None,
        names=tuple(names[i] for i in kept),
        attributes={key: tuple(values[i] for i in kept) for key, values in attributes.items()},
        notices=tuple(f"Network: {what}: {count:,}." for what, count in done.items() if count),
    )


def _fault(message: str) -> ScenarioError:
    return ScenarioError(message, "network")
