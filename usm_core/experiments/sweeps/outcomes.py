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
    "gap": "gap between groups",
    "completion": "share of half-done changes that complete",
}


def by_run(scenario: Scenario, tally: Floats) -> dict[str, Floats]:
    """One value per run. A run that never reached consensus has NaN for its time and winner."""
    from ...engines.kernels import tally as column

    mean, squares, spread, convention = (
        tally[:, c] / tally[:, column.SAMPLES]
        for c in (column.SUM, column.SQUARES, column.SPREAD, column.IN_CONVENTION)
    )
    gaps = tally[:, column.GAP_SAMPLES]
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
        "gap": tally[:, column.GAP] / np.where(gaps > 0, gaps, np.nan),
        "half_done": tally[:, column.SWITCHES] + tally[:, column.REVERSALS],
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
        "gap": runs["gap"],
    }
    summary: dict[str, float] = {"runs": count, "no_consensus": int(np.isnan(runs["winner"]).sum())}
    for name, sample in samples.items():
        summary[name] = float(sample.mean())
        spread = float(sample.std(ddof=1)) if count > 1 else math.nan
        summary[f"{name}_error"] = spread / math.sqrt(count)
    summary["completion"], summary["completion_error"] = _completion(
        runs["switches"], runs["half_done"]
    )
    return summary | {name: float(runs[name].sum()) for name in ("half_done", "clips")}


def _completion(completed: Floats, half_done: Floats) -> tuple[float, float]:
    """Pooled over the runs, whose changes need not be independent of each other."""
    if not (total := float(half_done.sum())) > 0:
        return math.nan, math.nan
    share = float(completed.sum()) / total
    between_runs = math.sqrt(((completed - share * half_done) ** 2).sum()) / total
    # That is 0 where all changes ended alike, however few they were.
    cautious = (completed.sum() + 1) / (total + 2)
    return share, max(between_runs, math.sqrt(cautious * (1 - cautious) / (total + 2)))
