"""The discrete USM against its peers, on one core.

Contestants take turns and are timed by CPU time. Each ratio is the median over the rounds, so that
a busy machine slows all alike. For Mesa: pip install -r benchmarks/requirements.txt

`python -m benchmarks.kernel usual` runs only the first two cases.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib.util import find_spec

import networkx as nx
import numpy as np
from numba import njit
from scipy.stats import sem

from usm_core import Scenario, simulate
from usm_core.engines.kernels import bits
from usm_core.engines.kernels.binomial import binomial
from usm_core.scenario import network_of
from usm_core.support import machine

from . import peers

ROUNDS = 5
REPLICAS = 16
BASE = Scenario(N=100, x0=0.5, seed=1)


def with_weights(graph):
    nx.set_edge_attributes(graph, {e: 1 + n % 9 for n, e in enumerate(graph.edges)}, "weight")
    return {"network": graph, "weighted": True}


def cases(N):
    """Each case's changes to the base scenario."""
    return {
        "3-regular, L = 2": {},
        "star, L = 2": {"network": "star"},
        "L = 1": {"L": 1},
        "L = 10": {"L": 10},
        "L = 1,000": {"L": 1000},
        "V = 3": {"V": 3},
        "V = 8": {"V": 8},
        "random schedule": {"schedule": "random"},
        "weights": {"schedule": "random", **with_weights(nx.random_regular_graph(3, N, seed=1))},
    }


def ours(s, network=None, threads=1):
    return simulate(s, record="agents", every=s.T, threads=threads).x[:, -1, :, 0]


def check(peer, changes):
    """Stop unless the peer's beliefs have the library's mean, variance and spread."""
    s = BASE.replace(N=6, lam=0.3, h=0.2, q=0.05, x0=0.8, T=4, replicas=3000, **changes)
    samples = []
    for x in peer(s, network_of(s)), ours(s.replace(replicas=30_000)):
        samples.append([x.mean(axis=1), (x.mean(axis=1) - x.mean()) ** 2, x.var(axis=1)])
    for name, a, b in zip(("mean", "variance", "spread"), *samples, strict=True):
        if abs(a.mean() - b.mean()) > 4 * np.hypot(sem(a), sem(b)):
            raise SystemExit(f"{peer.__name__} has the {name} {a.mean():.4g}, not {b.mean():.4g}.")


def laps(*racers, clock=time.process_time):
    """Nanoseconds per item, by round and racer. A racer is a function and its number of items."""
    times = np.empty((ROUNDS, len(racers)))
    for lap in times:
        for n, (function, items) in enumerate(racers):
            start = clock()
            function()
            lap[n] = 1e9 * (clock() - start) / items
    return times


def racer(model, s):
    network = network_of(s)
    return partial(model, s, network), s.replicas * s.T * len(network.edges)


def heading(label, *columns):
    print(f"\n{label:<32}" + "".join(f"{column:>10}" for column in columns))


def report(label, times):
    """Every racer's time, then the last racer's as a multiple of each other's."""
    ratios = np.median(times[:, -1:] / times[:, :-1], axis=0)
    print(f"{label:<32}" + "".join(f"{value:>10.2f}" for value in [*np.median(times, 0), *ratios]))


def race_plain_numba(count=None):
    heading("ns per interaction, N = 100", "ensemble", "alone", "plain", "ensemble", "alone")
    for (label, changes), small in [*zip(cases(100).items(), cases(6).values(), strict=True)][
        :count
    ]:
        check(peers.plain_numba, small)
        s = BASE.replace(**changes)
        ensemble, alone = s.replace(replicas=REPLICAS), s.replace(replicas=1)
        racers = racer(ours, ensemble), racer(ours, alone), racer(peers.plain_numba, alone)
        report(label, laps(*racers))


def race_mechanisms():
    heading("mechanisms, N = 100", "ensemble", "alone", "plain", "ensemble", "alone")
    for label, changes in {
        "groups": {"outgroup": 0.1},
        "preferences": {"favoured": "own", "selection": 0.1},
        "momentum": {"momentum": 1},
        "generations": {"lifespan": 5000, "plasticity": 0.3},
    }.items():
        changes |= {"network": "communities", "k": 3}
        check(peers.plain_mechanisms, changes | ({"lifespan": 3} if "lifespan" in changes else {}))
        alone = BASE.replace(**changes)
        racers = racer(ours, alone.replace(replicas=REPLICAS)), racer(ours, alone)
        peers.plain_mechanisms(alone.replace(T=1), network_of(alone))
        report(label, laps(*racers, racer(peers.plain_mechanisms, alone)))


def race_mean_field():
    heading("ns per tie and update", "sHMF", "USM", "ratio")
    for network, N in ("karate", 34), ("scale-free", 1000), ("star", 10), ("star", 1000):
        for replicas in 1, REPLICAS:
            s = BASE.replace(network=network, N=N, replicas=replicas, T=4_000_000 // N // replicas)
            times = laps(racer(by_class, s.replace(engine="shmf")), racer(by_class, s))
            report(f"{network}, N = {N:,}, {replicas} at once", times)


def by_class(s, network=None):
    return simulate(s, record="classes", every=s.T, threads=1)


def race_other_peers():
    heading("3-regular, L = 2", "ensemble", "peer", "ratio")
    others = {"NumPy across 2,000 replicas": (peers.numpy_across_replicas, 2000, 5)}
    if find_spec("mesa"):
        others["Mesa"] = (peers.mesa_agents, 1, 1000)
    else:
        print("Mesa is not installed: pip install -r benchmarks/requirements.txt")
    ensemble = racer(ours, BASE.replace(replicas=REPLICAS))
    for label, (peer, replicas, T) in others.items():
        check(peer, {})
        report(label, laps(ensemble, racer(peer, BASE.replace(replicas=replicas, T=T))))


@njit(nogil=True)
def make_bits(interactions):
    """An interaction at L = 2 takes three words: one for the order and one for each speaker."""
    buffer, stream = np.empty(3 * 256, np.uint64), np.uint64(1)
    for _ in range(interactions // 256):
        stream = bits.fill(buffer, len(buffer), stream)
    return buffer


def race_floor():
    heading("the floor", "bits", "ensemble", "ratio")
    make_bits(0)
    ensemble = racer(ours, BASE.replace(replicas=REPLICAS))
    report("3-regular, L = 2", laps((partial(make_bits, 2**26), 2**26), ensemble))


def race_selection():
    heading("selection and regularisation", "neutral", "selection", "ratio")
    neutral = BASE.replace(replicas=REPLICAS)
    selected = neutral.replace(selection=0.001, regularisation=0.001)
    report("3-regular, L = 2", laps(racer(ours, neutral), racer(ours, selected)))


def race_threads():
    heading("threads, by the wall clock", "two", "one", "ratio")
    if machine.cores() < 2:
        print("This machine has one core.")
        return
    s = BASE.replace(replicas=16 * REPLICAS)
    racers = racer(partial(ours, threads=2), s), racer(ours, s)
    report("3-regular, L = 2", laps(*racers, clock=time.perf_counter))
    # Two cores that are halves of one, or are shared with other work, show here.
    racers = [(partial(bits_on, threads), 2**30) for threads in (2, 1)]
    report("this machine, on the bits alone", laps(*racers, clock=time.perf_counter))


def bits_on(threads):
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(make_bits, [2**29] * 2))


@njit
def draw_binomials(n, chances):
    stream, total = np.uint64(1), 0
    for p in chances:
        count, stream = binomial(n, p, stream)
        total += count
    return total


def race_binomials():
    heading("ns per binomial draw", "usm", "NumPy", "ratio")
    chances, rng = np.random.default_rng(1).random(500_000), np.random.default_rng(2)
    draw_binomials(1, chances)
    for L in (100, 1000, 10**6):
        racers = [(partial(f, L, chances), len(chances)) for f in (draw_binomials, rng.binomial)]
        report(f"L = {L:,}", laps(*racers))


def main():
    print("The columns are times, and then the last time as a multiple of each of the others.")
    if sys.argv[1:] == ["usual"]:
        return race_plain_numba(2)
    race_plain_numba()
    race_mechanisms()
    race_mean_field()
    race_other_peers()
    race_floor()
    race_selection()
    race_threads()
    return race_binomials()


if __name__ == "__main__":
    main()
