"""What a sweep measures in each run, and how a cell's runs are summed up."""

import math

import numpy as np

from ...scenario import Scenario
from ...support.arrays import Floats

#: Each outcome's axis title. In a summary each comes with NAME_error, its standard error.
OUTCOMES = {
    "variance": "variance of the population's mean",
    "spread": "variance among speakers",
    "convention": "share of time in a convention",
    "switches": "convention switches per run",
    "consensus_time": "time to consensus",
    "won_1": "share of runs won by variant 1",
}


def by_run(scenario: Scenario, tally: Floats) -> dict[str, Floats]:
    """One value per run. A run that never reached consensus has NaN for its time and winner."""
    from ...engines.kernels import tally as column

    mean, squares, spread, convention = (
        tally[:, c] / tally[:, column.SAMPLES]
        for c in (column.SUM, column.SQUARES, column.SPREAD, column.IN_CONVENTION)
    )
    reached = tally[:, column.WINNER] > 0
    return {
        "mean": mean,
        "variance": np.maximum(squares - mean**2, 0),
        # The sHMF follows classes, so it has no variance among speakers.
        "spread": spread * (np.nan if scenario.engine == "shmf" else 1),
        "convention": convention,
        "switches": tally[:, column.SWITCHES],
        "consensus_time": np.where(reached, tally[:, column.CONSENSUS_TIME], np.nan),
        "winner": np.where(reached, tally[:, column.WINNER], np.nan),
        "clips": clips_by_run(tally),
    }


def clips_by_run(tally: Floats) -> Floats:
    """NaN for a run whose clips were not kept."""
    from ...engines.kernels.tally import CLIPS

    return tally[:, CLIPS]


def summarise(scenario: Scenario, tally: Floats) -> dict[str, float]:
    """Each outcome's mean over a cell's runs, and its standard error."""
    runs, count = by_run(scenario, tally), len(tally)
    between = (runs["mean"] - runs["mean"].mean()) ** 2 * count / max(1, count - 1)
    samples = {
        "mean": runs["mean"],
        "variance": runs["variance"] + between,
        **{name: runs[name] for name in ("spread", "convention", "switches")},
        # Leaving the unfinished runs out would bias this down without bound. Counting them as T
        # makes it a lower bound, and `no_consensus` says when it is one.
        "consensus_time": np.nan_to_num(runs["consensus_time"], nan=scenario.T),
        **{f"won_{v}": (runs["winner"] == v).astype(float) for v in range(1, scenario.V + 1)},
    }
    summary: dict[str, float] = {"runs": count, "no_consensus": int(np.isnan(runs["winner"]).sum())}
    for name, sample in samples.items():
        summary[name] = float(sample.mean())
        spread = float(sample.std(ddof=1)) if count > 1 else math.nan
        summary[f"{name}_error"] = spread / math.sqrt(count)
    return summary | {"clips": float(runs["clips"].sum())}
