"""Networks to and from NetworkX graphs and the JSON of a scenario file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..support.errors import quote
from .network import Network
from .ties import FileLimits, Ties, fault

if TYPE_CHECKING:
    import networkx as nx


def from_networkx(graph: nx.Graph[Any]) -> Network:
    """Speakers keep the graph's node order, and node attributes are kept as text."""
    ties = Ties()
    for node, data in graph.nodes(data=True):
        if _is_missing(node):
            ties.count("Nodes that are missing values (NaN), left out with their ties")
        else:
            ties.describe(node, attributes={str(key): str(value) for key, value in data.items()})
    ties.has_weights = any("weight" in data for *_, data in graph.edges(data=True))
    for a, b, weight in graph.edges(data="weight", default=1):
        if a not in ties.numbers or b not in ties.numbers:
            continue
        if not isinstance(weight, Real):
            ties.spoil_weights(f"one is {quote(weight)}")
        ties.add(a, b, float(weight) if isinstance(weight, Real) else 1)
    return ties.network()


def _is_missing(node: Any) -> bool:
    """A blank cell becomes such a node when a graph is made from a table."""
    try:
        return bool(node != node)
    except TypeError:
        # pandas.NA is neither equal nor unequal to anything.
        return True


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


def from_json(data: Mapping[str, Any], limits: FileLimits | None = None) -> Network:
    nodes, edges = data.get("nodes"), data.get("edges")
    if (
        not isinstance(nodes, list)
        or not isinstance(edges, list)
        or set(data) - {"nodes", "edges", "weights", "attributes"}
    ):
        raise fault(
            'A network in JSON has the lists "nodes" and "edges", and optionally "weights" and '
            f'"attributes", but this one is {quote(data)}.'
        )
    for edge in edges:
        ends = edge if isinstance(edge, list) else []
        if len(ends) != 2 or not all(type(end) is int and 0 <= end < len(nodes) for end in ends):
            raise fault(
                f'An edge is two positions in "nodes", from 0 to {len(nodes) - 1}, '
                f"but one is {quote(edge)}."
            )
    weights = data.get("weights", [1] * len(edges))
    if (
        not isinstance(weights, list)
        or len(weights) != len(edges)
        or not all(type(weight) in (int, float) and 0 < weight < 1e308 for weight in weights)
    ):
        raise fault(f'"weights" must list a number above 0 for each of the {len(edges)} edges.')
    attributes = data.get("attributes", {})
    if not isinstance(attributes, dict) or not all(
        isinstance(values, list) and len(values) == len(nodes) for values in attributes.values()
    ):
        raise fault(f'Each of "attributes" must list a value for each of the {len(nodes)} nodes.')
    ties = Ties(limits)
    for n, node in enumerate(nodes):
        ties.describe(n, str(node), {key: str(values[n]) for key, values in attributes.items()})
    for (a, b), weight in zip(edges, weights, strict=True):
        ties.add(a, b, weight)
    network = ties.network()
    # Weights that merging made equal were saved as weights, and must come back as such.
    if "weights" in data and network.weights is None:
        return replace(network, weights=np.full(len(network.edges), float(max(weights))))
    return network
