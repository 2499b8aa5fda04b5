"""Which mechanism lets a thousand speakers hold a convention, and which changes it?"""

import pandas as pd

from usm_core import Scenario, sweep

# Everyone starts with variant 1, in two communities.
base = Scenario(network="communities", N=1000, k=10, L=4, lam=0.005, h=0.9, q=0.0005, T=10_000)
MECHANISMS: dict[str, dict[str, float | str]] = {
    "none": {},
    "groups": {"outgroup": 0.001},
    "generations": {"lifespan": 1000, "plasticity": 1},
    "regularisation": {"regularisation": 0.1},
    "selection": {"selection": 0.02, "favoured": 2},
    "preferences": {"selection": 0.3, "favoured": "own"},
    "momentum": {"momentum": 2},
}

rows = {
    name: sweep(base.replace(seed=1, replicas=1, **more), {"N": [1000]}).to_frame().iloc[0]
    for name, more in MECHANISMS.items()
}
table = pd.DataFrame(rows).T[["mean", "convention", "switches", "gap"]].astype(float)
print(table.round(2).to_string())
