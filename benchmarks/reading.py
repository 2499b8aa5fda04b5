"""Time and memory of reading a network file against its size."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import networkx as nx

from usm_core import Scenario, read_network

SIZES = (10_000, 100_000)
WRITERS = {
    "edge list": lambda graph, path: nx.write_edgelist(graph, path, data=False),
    "GraphML": nx.write_graphml,
    "GML": nx.write_gml,
    "Pajek": nx.write_pajek,
}


def cost_per_tie(path, ties):
    start = time.perf_counter()
    read_network(path)
    seconds = time.perf_counter() - start
    tracemalloc.start()
    read_network(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return 1e6 * seconds / ties, peak / ties


if __name__ == "__main__":
    graphs = [Scenario(N=ties // 5, k=10, seed=1).to_networkx() for ties in SIZES]
    print(f"per tie at {SIZES[1]:,} ties, and as a ratio to {SIZES[0]:,}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "network"
        for name, write in WRITERS.items():
            costs = []
            for graph, ties in zip(graphs, SIZES, strict=True):
                write(graph, path)
                costs.append(cost_per_tie(path, ties))
            (small_time, small_memory), (micros, size) = costs
            print(
                f"{name:<12}{micros:6.1f} µs {micros / small_time:5.2f}{size:8.0f} bytes "
                f"{size / small_memory:5.2f}"
            )
