"""How many half-done changes complete, over a sample of the grid of Stadler and colleagues (2016).

python -m benchmarks.momentum
"""

import itertools

import numpy as np

from usm_core import Scenario, sweep

SIZES, RUNS = (2, 5, 10, 20, 30, 50, 100), 48
#: As they did, a run ends after this many interactions for each speaker.
INTERACTIONS = 200_000


def counts(strengths, sizes, repeats):
    rng, totals = np.random.RandomState(1), np.zeros(2)
    for seed, (b, N, _) in enumerate(itertools.product(strengths, sizes, range(repeats))):
        scenario = Scenario(network="complete", N=N, h=1, q=0, lam=0.01, schedule="random").replace(
            L=rng.randint(2, 6),
            x0=rng.choice([0.01, 0.02, 0.03]),
            memory=0.005 * rng.randint(3, 9),
            T=INTERACTIONS // (N - 1),
            replicas=RUNS,
            seed=seed,
        )
        runs = sweep(scenario, {"momentum": [b]}).runs()
        totals += runs["switches"].sum(), runs["half_done"].sum()
    return totals


if __name__ == "__main__":
    for strengths, sizes, repeats, published in [
        ((0, 0.5), SIZES[:3], 20, 0.55),
        ((1, 1.5, 2, 2.5), SIZES, 1, 0.97),
    ]:
        completed, half_done = counts(strengths, sizes, repeats)
        print(
            f"b in {strengths}, N up to {sizes[-1]}: {completed:.0f} of {half_done:.0f}, "
            f"{completed / half_done:.0%}; published {published:.0%}",
            flush=True,
        )
