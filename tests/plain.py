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
