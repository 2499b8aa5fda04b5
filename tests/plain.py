"""The discrete USM as the model states it, to check the fast kernels against."""

import itertools

import numpy as np


def run(x, edges, scenario, M, draws):
    x, s = np.array(x), scenario
    for t in range(s.T):
        draws.begin(t)
        for i, j in draws.order(edges, s.schedule):
            if s.order == "sb":
                u_i, u_j = (M @ draws.tokens(s.L, x[a]) / s.L for a in (i, j))
            else:
                u_i, u_j = (draws.tokens(s.L, M @ x[a]) / s.L for a in (i, j))
            x[i] += s.lam * ((1 - s.h) * u_i + s.h * u_j - x[i])
            x[j] += s.lam * ((1 - s.h) * u_j + s.h * u_i - x[j])
    return x


def run_with_mechanisms(x, edges, scenario, M, draws, groups, ages, attention):
    """`attention[j]` is h with prestige, and `ages` are those at t = 0."""
    x, s, ages = np.array(x), scenario, np.array(ages)
    z, gamma = x[:, 0].copy(), s.memory or 3 * s.lam
    peak = np.log(s.lam / gamma) / (s.lam - gamma)
    largest = np.exp(-s.lam * peak) - np.exp(-gamma * peak)

    def perceived(i, tokens):
        u = (M @ tokens if s.order == "sb" else tokens) / s.L
        u = u + s.regularisation * u * (1 - u) * (2 * u - 1)
        v = groups[i] % s.V if s.favoured == "own" else s.favoured - 1
        share = min(1, (1 + s.selection) * u[v])
        u = u * (1 - share) / (1 - u[v] or 1)
        u[v] = share
        if s.momentum and tokens.max() < s.L:
            first = np.clip(u[0] + s.momentum * (z[i] - x[i, 0]) / largest, 0, 1)
            return np.array([first, 1 - first])
        return u

    for t in range(s.T):
        draws.begin(t)
        for pair in draws.order(edges, s.schedule):
            said = {a: draws.tokens(s.L, x[a] if s.order == "sb" else M @ x[a]) for a in pair}
            for i, j in (pair, pair[::-1]):
                odds = attention[j] / (1 - attention[j])
                odds *= s.outgroup if groups[i] != groups[j] else 1
                y = (perceived(i, said[i]) + odds * perceived(i, said[j])) / (1 + odds)
                pace = np.exp(-ages[i] / (s.plasticity * s.lifespan)) if s.plasticity else 1
                x[i] += pace * s.lam * (y - x[i])
                z[i] += pace * gamma * (y[0] - z[i])
        ages, before = ages + 1, x.copy()
        for i in np.flatnonzero(ages == s.lifespan):
            x[i] = np.mean([before[a + b - i] for a, b in edges if i in (a, b)], axis=0)
            z[i], ages[i] = x[i, 0], 0
    return x


class NumpyDraws:
    """Randomness that owes nothing to the product."""

    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def begin(self, t):
        pass

    def order(self, edges, schedule):
        return self.rng.choice(edges, len(edges), replace=schedule == "random")

    def tokens(self, L, p):
        return self.rng.multinomial(L, p / p.sum())


class KernelDraws:
    """The very random numbers that the kernels use, for L up to 32."""

    def __init__(self, seed, replica):
        self.keys = [word(word(mix(seed), purpose), replica) for purpose in (1, 2)]

    def begin(self, t):
        self.for_order, self.for_speech = (words(word(key, t)) for key in self.keys)

    def order(self, edges, schedule):
        if schedule == "random":
            return [edges[next(self.for_order) * len(edges) >> 64] for _ in edges]
        shuffled = []
        for edge in edges:
            shuffled.append(edge)
            place = next(self.for_order) * len(shuffled) >> 64
            shuffled[place], shuffled[-1] = shuffled[-1], shuffled[place]
        return shuffled

    def tokens(self, L, p):
        pairs = itertools.islice(self.for_speech, (L + 1) // 2)
        halves = [half for pair in pairs for half in (pair % 2**32, pair >> 32)][:L]
        variants = np.searchsorted(np.cumsum(p)[:-1], (np.array(halves) + 0.5) / 2**32)
        return np.bincount(variants, minlength=len(p))


def mix(z):
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
    return z ^ z >> 31


def word(stream, n):
    return mix((stream + (n + 1) * 0x9E3779B97F4A7C15) % 2**64)


def words(stream):
    return (word(stream, n) for n in itertools.count())
