"""The discrete USM as one would write it without this library, for `kernel.py` to race against.

Each peer takes a scenario and its network, and returns the beliefs in variant 1 at T, by replica
and speaker. They cover order = sb, a symmetric q, and a start that is the same for everyone.
"""

from functools import cache

import numpy as np
from numba import njit

from usm_core.networks import group
from usm_core.scenario.ages import first_ages
from usm_core.scenario.mechanisms import largest_trend, memory_of


def plain_numba(s, network):
    """One replica after another, with NumPy's samplers as Numba compiles them."""
    edges = network.edges.astype(np.int64)
    cumulative = np.cumsum(network.rates(weighted=True)) if s.weighted else np.empty(0)
    loop = _two_variants if s.V == 2 else _many_variants
    settings = (s.N, s.V, s.T, s.L, s.lam, s.h, s.q, s.x0)
    _seed(s.seed)
    return np.array(
        [loop(edges, s.schedule == "sweep", cumulative, *settings) for _ in range(s.replicas)]
    )


def plain_mechanisms(s, network):
    """Two variants and a sweep. It is compiled for the mechanisms in use, and pays for no other."""
    groups = group(network, "community").members if s.network == "communities" else np.zeros(s.N)
    ages = first_ages(s) if s.lifespan else np.zeros(s.N, np.int64)
    far = s.outgroup * s.h / (s.outgroup * s.h + 1 - s.h)
    pull = s.momentum and s.momentum / largest_trend(s)
    loop = _loop_for(
        far != s.h, s.selection, pull, memory_of(s), s.lifespan or 0, s.plasticity or 0
    )
    start = network.edges.astype(np.int64), groups.astype(np.int64), ages
    _seed(s.seed)
    return np.array([loop(*start, s.T, s.L, s.lam, s.h, far, s.q, s.x0) for _ in range(s.replicas)])


@cache
def _loop_for(has_groups, selection, pull, memory, lifespan, plasticity):
    @njit
    def perceived(count, L, q, group, trend):
        u = q + (1 - 2 * q) * count / L
        if selection:
            u = 1 - min(1, (1 + selection) * (1 - u)) if group else min(1, (1 + selection) * u)
        return min(1, max(0, u + pull * trend)) if pull and 0 < count < L else u

    @njit
    def loop(edges, groups, ages, T, L, lam, h, far, q, x0):
        x, z, rates = np.full(len(ages), x0), np.full(len(ages), x0), np.full(len(ages), lam)
        order, ages = np.arange(len(edges)), ages.copy()
        for _ in range(T):
            if plasticity:
                rates = lam * np.exp(-ages / (plasticity * lifespan))
            np.random.shuffle(order)
            for e in order:
                a, b = edges[e, 0], edges[e, 1]
                by_a, by_b = np.random.binomial(L, x[a]), np.random.binomial(L, x[b])
                paid = far if has_groups and groups[a] != groups[b] else h
                for i, own, other in ((a, by_a, by_b), (b, by_b, by_a)):
                    y = (1 - paid) * perceived(own, L, q, groups[i], z[i] - x[i])
                    y += paid * perceived(other, L, q, groups[i], z[i] - x[i])
                    x[i] += rates[i] * (y - x[i])
                    if pull:
                        z[i] += memory * (y - z[i])
            if lifespan:
                ages += 1
                born = np.flatnonzero(ages == lifespan)
                before = x.copy() if len(born) else x
                for i in born:
                    near = np.append(edges[edges[:, 0] == i, 1], edges[edges[:, 1] == i, 0])
                    x[i], ages[i] = before[near].mean(), 0
        return x

    return loop


@njit
def _seed(seed):
    np.random.seed(seed)


@njit
def _draw(order, sweep, cumulative):
    if sweep:
        np.random.shuffle(order)
    elif len(cumulative):
        for n in range(len(order)):
            order[n] = np.searchsorted(cumulative, np.random.random() * cumulative[-1])
    else:
        for n in range(len(order)):
            order[n] = np.random.randint(len(order))


@njit
def _two_variants(edges, sweep, cumulative, N, V, T, L, lam, h, q, x0):
    x = np.full(N, x0)
    order = np.arange(len(edges))
    for _ in range(T):
        _draw(order, sweep, cumulative)
        for e in order:
            i, j = edges[e, 0], edges[e, 1]
            u_i = q + (1 - 2 * q) * np.random.binomial(L, x[i]) / L
            u_j = q + (1 - 2 * q) * np.random.binomial(L, x[j]) / L
            x[i] += lam * ((1 - h) * u_i + h * u_j - x[i])
            x[j] += lam * ((1 - h) * u_j + h * u_i - x[j])
    return x


@njit
def _many_variants(edges, sweep, cumulative, N, V, T, L, lam, h, q, x0):
    x = np.full((N, V), (1 - x0) / (V - 1))
    x[:, 0] = x0
    order, u = np.arange(len(edges)), np.empty((2, V))
    stray = q / (V - 1)
    per_token = (1 - q - stray) / L
    for _ in range(T):
        _draw(order, sweep, cumulative)
        for e in order:
            # This is np.random.multinomial without its allocation, which would slow the loop.
            for side in range(2):
                left, rest = L, 1.0
                for v in range(V):
                    count, share = left, x[edges[e, side], v]
                    if left and v < V - 1 and share < rest:
                        count = np.random.binomial(left, share / rest)
                    u[side, v] = stray + per_token * count
                    left, rest = left - count, rest - share
            i, j = edges[e, 0], edges[e, 1]
            for v in range(V):
                x[i, v] += lam * ((1 - h) * u[0, v] + h * u[1, v] - x[i, v])
                x[j, v] += lam * ((1 - h) * u[1, v] + h * u[0, v] - x[j, v])
    return x[:, 0]


def numpy_across_replicas(s, network):
    """Two variants under the sweep. Each replica has its own order, as the model demands."""
    rng = np.random.default_rng(s.seed)
    x = np.full(s.replicas * s.N, s.x0)
    offsets = s.N * np.arange(s.replicas)
    first, second = network.edges.astype(np.intp).T.copy()
    orders = np.tile(np.arange(len(first)), (s.replicas, 1))
    for _ in range(s.T):
        rng.permuted(orders, axis=1, out=orders)
        for e in orders.T.copy():
            i, j = first[e] + offsets, second[e] + offsets
            x_i, x_j = x[i], x[j]
            u_i = s.q + (1 - 2 * s.q) / s.L * rng.binomial(s.L, x_i)
            u_j = s.q + (1 - 2 * s.q) / s.L * rng.binomial(s.L, x_j)
            x[i] = x_i + s.lam * ((1 - s.h) * u_i + s.h * u_j - x_i)
            x[j] = x_j + s.lam * ((1 - s.h) * u_j + s.h * u_i - x_j)
    return x.reshape(s.replicas, s.N)


def mesa_agents(s, network):
    """Two variants under the sweep, with an object for each speaker and no data collector."""
    import mesa

    L, lam, h, q = s.L, s.lam, s.h, s.q

    class Speaker(mesa.Agent):
        def __init__(self, model):
            super().__init__(model)
            self.x = s.x0

        def speak(self):
            # For short utterances this is quicker than a call to NumPy's binomial.
            draw, count = self.model.random.random, 0
            for _ in range(L):
                count += draw() < self.x
            return q + (1 - 2 * q) * count / L

        def learn(self, own, other):
            self.x += lam * ((1 - h) * own + h * other - self.x)

    class Community(mesa.Model):
        def __init__(self, seed):
            super().__init__(rng=seed)
            self.speakers = [Speaker(self) for _ in range(s.N)]
            self.ties = [(self.speakers[i], self.speakers[j]) for i, j in network.edges]

        def step(self):
            self.random.shuffle(self.ties)
            for a, b in self.ties:
                u_a, u_b = a.speak(), b.speak()
                a.learn(u_a, u_b)
                b.learn(u_b, u_a)

    finals = []
    for replica in range(s.replicas):
        model = Community(s.seed * s.replicas + replica)
        for _ in range(s.T):
            model.step()
        finals.append([speaker.x for speaker in model.speakers])
    return np.array(finals)
