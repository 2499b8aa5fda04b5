"""The sHMF's stationary variance as a ratio to its equation's."""

import numpy as np
from scipy.stats import sem

from tests.reference import STATIONARY
from usm_core import Scenario, simulate
from usm_core.networks import group
from usm_core.scenario import network_of

COLUMNS = ("token: population", "top class", "BISS: population", "top class")
RUNS, T, BURN_IN = 50, 2_000_000, 20_000


def ratios(row, integrator, runs):
    scenario = Scenario(network=row.network, N=row.N, h=row.h, x0=0.5, T=T, replicas=runs, seed=2)
    scenario = scenario.replace(engine="shmf", integrator=integrator)
    x = simulate(scenario, record="classes", every=100).x[:, BURN_IN // 100 :, :, 0] - 0.5
    sizes = group(network_of(scenario), "degree").sizes
    pairs = [(x @ sizes / row.N, row.shmf_variance), (x[..., -1], row.shmf_top_variance)]
    by_run = [np.mean(y**2, axis=1) / exact for y, exact in pairs]
    return "".join(f"{r.mean():9.3f} ± {sem(r):.3f}" for r in by_run)


if __name__ == "__main__":
    print(" " * 26 + "".join(f"{name:>17}" for name in COLUMNS))
    for row in STATIONARY:
        if row.h >= 0.1:
            label = f"{row.network}, N = {row.N}, h = {row.h}"
            print(f"{label:<26}{ratios(row, 'token', RUNS)}{ratios(row, 'biss', 8)}", flush=True)
