"""How time and memory grow with the size of a run, on one core.

Times are CPU times, and each ratio is between figures of this one run. Memory is the peak that
Python traces, which includes the arrays of NumPy and of the kernels.
"""

import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

from usm_core import Scenario, read_network, simulate
from usm_core.networks import Network
from usm_core.scenario import network_of

SIZES = (1_000, 10_000, 100_000, 1_000_000)
FAMILIES = ("regular", "star", "ring", "lattice", "erdos-renyi")
FAMILIES += ("small-world", "scale-free", "communities")
INTERACTIONS = 30_000_000


def seconds(function, *arguments, rounds=1, **options):
    laps = []
    for _ in range(rounds):
        start = time.process_time()
        function(*arguments, **options)
        laps.append(time.process_time() - start)
    return min(laps)


def peak_bytes(function, *arguments, **options):
    tracemalloc.start()
    try:
        function(*arguments, **options)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def edges_of(scenario):
    return network_of(scenario).edges


def interaction_seconds(scenario):
    """Of `simulate` with its default recording, on a network that is built already."""
    edges = edges_of(scenario)
    built = Scenario(network=Network(scenario.N, edges), x0=0.5, T=0, seed=1)
    T = INTERACTIONS // len(edges)
    set_up = seconds(simulate, built, rounds=3)
    return (seconds(simulate, built.replace(T=T), rounds=3) - set_up) / (T * len(edges))


def against_size():
    """Returns the seconds per interaction at the largest size."""
    print(f"{'3-regular, N':<16}{'ns/interaction':>16}{'ratio':>8}{'peak bytes/edge':>18}")
    first = None
    for N in SIZES:
        scenario = Scenario(N=N, T=2, seed=1)
        cost = interaction_seconds(scenario)
        first = first or cost
        memory = peak_bytes(simulate, scenario) / (3 * N / 2)
        print(f"{N:<16,}{1e9 * cost:>16.1f}{cost / first:>8.2f}{memory:>18.0f}")
    return cost


def against_simulating(interaction):
    print(f"\n{f'N = {SIZES[-1]:,}':<24}{'edges':>12}{'s':>8}{'as updates':>12}")

    def row(label, edges, took):
        print(f"{label:<24}{len(edges):>12,}{took:>8.2f}{took / len(edges) / interaction:>12.1f}")

    for family in FAMILIES:
        scenario = Scenario(network=family, N=SIZES[-1], seed=1)
        row(f"building {family}", edges_of(scenario), seconds(edges_of, scenario))
    edges = edges_of(Scenario(N=SIZES[-1], k=6, seed=1))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ties.txt"
        path.write_text("{} {}\n".join([""] * (len(edges) + 1)).format(*edges.ravel().tolist()))
        row("reading an edge list", edges, seconds(read_network, path))


def against_duration():
    short, long = (
        peak_bytes(simulate, Scenario(N=1000, T=T, seed=1), every=T) for T in (1_000, 30_000)
    )
    print(f"\npeak memory, T = 30,000 against 1,000: {long / short:.2f}")


def mean_field():
    runs = [Scenario(engine="shmf", N=N, T=500_000, seed=1) for N in (SIZES[0], SIZES[-1])]
    small, large = (seconds(simulate, run, rounds=3) for run in runs)
    little, much = (peak_bytes(simulate, run) for run in runs)
    print(
        f"sHMF, N = {SIZES[-1]:,} against {SIZES[0]:,}: time {large / small:.2f}, "
        f"peak memory {much / little:.2f}"
    )


def command_seconds(*arguments):
    # Windows does not count the time of child processes.
    clock = time.perf_counter if os.name == "nt" else lambda: sum(os.times()[2:4])

    def lap():
        start = clock()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        return clock() - start

    return min(lap() for _ in range(2))


def commands():
    bare = command_seconds("-c", "pass")
    print(f"\n{'command':<48}{'s':>6}{'against python -c pass':>24}")
    for command in (
        "--help",
        "run --help",
        *(f"run --engine shmf --N {N} --seed 1" for N in (SIZES[0], SIZES[-1])),
        f"theory --N {SIZES[-1]}",
    ):
        took = command_seconds("-m", "usm_core", *command.split())
        print(f"{'usm ' + command:<48}{took:>6.2f}{took / bare:>24.1f}")


def main():
    # Loading the kernels is no part of any figure.
    for engine in ("usm", "shmf"):
        simulate(Scenario(engine=engine, T=1))
    against_simulating(against_size())
    against_duration()
    mean_field()
    commands()


if __name__ == "__main__":
    main()
