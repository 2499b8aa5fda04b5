"""The discrete USM against a plain Numba loop, on one core: python benchmarks/kernel.py

The two take turns and the median ratio is reported, so that a busy machine slows both alike.
"""

import statistics
import time

import numpy as np
from numba import njit

from usm_core import Scenario, simulate
from usm_core.engines.kernels.samplers import binomial
from usm_core.scenario import network_of

ROUNDS = 9


@njit
def plain(edges, N, T, L, lam, h, q):
    x = np.full(N, 0.5)
    order = np.arange(len(edges))
    for _ in range(T):
        np.random.shuffle(order)
        for e in order:
            i, j = edges[e, 0], edges[e, 1]
            u_i = q + (1 - 2 * q) * np.random.binomial(L, x[i]) / L
            u_j = q + (1 - 2 * q) * np.random.binomial(L, x[j]) / L
            x[i] += lam * ((1 - h) * u_i + h * u_j - x[i])
            x[j] += lam * ((1 - h) * u_j + h * u_i - x[j])
    return x


@njit
def draw_binomials(n, chances):
    stream, total = np.uint64(1), 0
    for p in chances:
        count, stream = binomial(n, p, stream)
        total += count
    return total


def race(label, ours, theirs):
    """Each racer is a function and the number of items that it does."""
    times = []
    for _ in range(ROUNDS + 1):
        lap = []
        for function, items in (ours, theirs):
            start = time.perf_counter()
            function()
            lap.append(1e9 * (time.perf_counter() - start) / items)
        times.append(lap)
    del times[0]  # It includes compilation.
    mine, peer = map(statistics.median, zip(*times, strict=True))
    ratio = statistics.median(b / a for a, b in times)
    print(f"{label:<28}{mine:>10.1f}{peer:>10.1f}{ratio:>9.1f}")


def race_interactions(label, replicas, **parameters):
    s = Scenario(N=100, x0=0.5, replicas=replicas, seed=1, **parameters)
    edges = network_of(s).edges.astype(np.int64)
    race(
        label,
        (lambda: simulate(s, every=s.T, threads=1), replicas * s.T * len(edges)),
        (lambda: plain(edges, s.N, s.T, s.L, s.lam, s.h, s.q), s.T * len(edges)),
    )


def race_selection():
    neutral = Scenario(N=100, x0=0.5, replicas=16, seed=1)
    racers = [
        (lambda s=s: simulate(s, every=s.T, threads=1), s.replicas * s.T * 150)
        for s in (neutral, neutral.replace(selection=0.001, regularisation=0.001))
    ]
    race("3-regular, L = 2", *racers)


def race_binomials(L):
    chances, rng = np.random.default_rng(1).random(10**6), np.random.default_rng(2)
    race(
        f"L = {L:,}",
        (lambda: draw_binomials(L, chances), len(chances)),
        (lambda: rng.binomial(L, chances), len(chances)),
    )


if __name__ == "__main__":
    print(f"{'ns per interaction, N = 100':<28}{'usm':>10}{'plain':>10}{'ratio':>9}")
    race_interactions("3-regular, L = 2", 16)
    race_interactions("star, L = 2", 16, network="star")
    race_interactions("3-regular, L = 1,000", 2, L=1000, T=500)
    print(f"\n{'ns per interaction':<28}{'neutral':>10}{'selection':>10}{'ratio':>9}")
    race_selection()
    print(f"\n{'ns per binomial draw':<28}{'usm':>10}{'NumPy':>10}{'ratio':>9}")
    for L in (100, 1000, 10**6):
        race_binomials(L)
