"""The exact theory's time, against the eigendecomposition inside it."""

import timeit

import numpy as np

from usm_core import Scenario, exact_moments, exact_q_star


def best(function, *arguments):
    return min(timeit.repeat(lambda: function(*arguments), number=1, repeat=3))


if __name__ == "__main__":
    print(f"{'seconds':<28}{'solve':>8}{'q*':>8}{'eigh':>8}{'solve / eigh':>14}")
    for N in (200, 1000):
        eigh = best(np.linalg.eigh, np.random.default_rng(1).random((N, N)))
        for network, h in [("regular", 0.5), ("scale-free", 0.01)]:
            scenario = Scenario(network=network, N=N, h=h, seed=1)
            solve, q_star = best(exact_moments, scenario), best(exact_q_star, scenario)
            label = f"{network}, N = {N}, h = {h}"
            print(f"{label:<28}{solve:8.3f}{q_star:8.2f}{eigh:8.3f}{solve / eigh:14.1f}")
