"""The discrete USM as one would write it without this library, for `kernel.py` to race against.

Each peer takes a scenario and its network, and returns the beliefs in variant 1 at T, by replica
and speaker. They cover order = sb, a symmetric q, and a start that is the same for everyone.
"""

import numpy as np
from numba import njit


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
