"""Trajectories on the regular network."""

import numpy as np

from ...plots.style import ENGINE_STYLES
from ...plots.trajectory import Line, of_lines
from .figure import Estimate, Figure, Finding, Report, Results, Task, table
from .runs import REGULAR, runs

ENGINES = ("usm", "shmf")
TIMES = range(0, 10_001, 10)
#: The claims are measured on more runs than are drawn, once the start is forgotten.
RUNS, LATE = 200, range(6000, 10_001, 100)
CONVENTION = 0.9


def tasks(seed: int) -> list[Task]:
    found = []
    for case, scenario in REGULAR.items():
        for engine in ENGINES:
            one = scenario.replace(engine=engine, seed=seed)
            found += runs((case, engine), one, times=TIMES)
            found += runs((case, engine, "late"), one.replace(replicas=RUNS), times=LATE)
    return found


def read(results: Results, seed: int) -> Report:
    charts, parts, shares = {}, [], {}
    for case in REGULAR:
        for engine in ENGINES:
            name, colour = ENGINE_STYLES[engine]
            x1 = results[case, engine][0, :, 0]
            line = Line(name, colour, data={"x": np.array(TIMES), "y": x1})
            charts[f"{name}, {case}"] = of_lines([line], "share of variant 1")
            parts.append({"N": REGULAR[case].N, "engine": engine, "t": TIMES, "x1": x1})
            late = results[case, engine, "late"][..., 0]
            shares[case, engine] = Estimate.of(
                (np.maximum(late, 1 - late) > CONVENTION).mean(axis=1)
            )
    small, large = (shares[case, "usm"] for case in REGULAR)
    # A uniform density, which is the boundary between the regimes, would give this share.
    neutral = 2 * (1 - CONVENTION)
    findings = [
        Finding(
            "Conventions emerge among 10 speakers, and not among 100.",
            f"One variant has over {CONVENTION:.0%} for {small.percent} of the time with 10, and "
            f"{large.percent} with 100 ({RUNS} runs, from t = {LATE[0]:,}). At q* it would be "
            f"{neutral:.0%}.",
            small.value > neutral > large.value,
        ),
        Finding(
            "The sHMF behaves like the USM.",
            "Its shares are "
            + " and ".join(shares[case, "shmf"].percent for case in REGULAR)
            + ".",
            all((shares[case, "shmf"] - shares[case, "usm"]).matches(0) for case in REGULAR),
        ),
    ]
    return Report(charts, table(parts), findings)


FIGURE = Figure(
    "Trajectories on a regular network",
    "Ten speakers hold on to one word for long stretches, while a hundred keep using both. Each "
    "chart is one run of the USM or of the sHMF, where everyone has three neighbours and starts "
    "with variant 1. Each run has its own luck, so compare their character and not their paths.",
    tasks,
    read,
    REGULAR,
)
