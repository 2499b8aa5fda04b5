"""Trajectories on the star."""

import numpy as np

from ...plots.style import ENGINE_STYLES
from ...plots.trajectory import Line, of_lines
from .figure import Estimate, Figure, Finding, Report, Results, Task, table
from .regular_trajectories import ENGINES, TIMES
from .runs import STAR_CLASSES, STARS, runs

#: The claims are measured on more runs than are drawn. A hub's jitter settles within a few updates,
#: and a lag shows best about one relaxation time from the start.
RUNS, JITTER, LAG = 400, (50, 60), 2500
STRONG, WEAK, SMALL = "N = 100, h = 0.9", "N = 100, h = 0.1", "N = 10, h = 0.1"


def tasks(seed: int) -> list[Task]:
    found = []
    for case, scenario in STARS.items():
        for engine in ENGINES:
            one = scenario.replace(engine=engine, seed=seed)
            found += runs((case, engine), one, "classes", TIMES)
            probe, many = (case, engine, "probe"), one.replace(replicas=RUNS)
            if case in (STRONG, WEAK):
                found += runs(probe, many.replace(x0=0.5), "classes", JITTER)
            elif case == SMALL:
                found += runs(probe, many, "classes", [LAG])
    return found


def read(results: Results, seed: int) -> Report:
    charts, parts = {}, []
    for case, scenario in STARS.items():
        for engine in ENGINES:
            name, colour = ENGINE_STYLES[engine]
            leaves, hub = series = results[case, engine][0].T
            lines = [
                Line(name, colour, row, data={"x": np.array(TIMES), "y": y})
                for row, y in enumerate(series)
            ]
            charts[f"{name}, {case}"] = of_lines(lines, "variant 1", STAR_CLASSES)
            settings = {"N": scenario.N, "h": scenario.h, "engine": engine}
            parts.append(settings | {"t": TIMES, "leaves": leaves, "hub": hub})
    return Report(charts, table(parts), _findings(results))


def _findings(results: Results) -> list[Finding]:
    def jitter(case: str, engine: str, unit: int) -> Estimate:
        return Estimate.of(np.abs(np.diff(results[case, engine, "probe"][..., unit]))[:, 0])

    def leaves(engine: str) -> Estimate:
        return Estimate.of(results[SMALL, engine, "probe"][:, 0, 0])

    hub, leaf, loose = jitter(STRONG, "usm", 1), jitter(STRONG, "usm", 0), jitter(WEAK, "usm", 1)
    mean_field = [jitter(case, "shmf", 1) for case in (STRONG, WEAK)]
    lag = leaves("shmf") - leaves("usm")
    return [
        Finding(
            "The hub is noisier than the leaves' mean.",
            f"In ten updates it moves by {hub.percent}, and they by {leaf.percent} ({STRONG}; "
            f"{RUNS} runs from an even split).",
            (hub - leaf).exceeds(0),
        ),
        Finding(
            "A smaller h makes it noisier still, and the sHMF captures that.",
            f"At h = 0.1 the hub moves by {loose.percent}. The sHMF gives "
            f"{mean_field[0].percent} and {mean_field[1].percent} for the two values of h.",
            (loose - hub).exceeds(0) and (mean_field[1] - mean_field[0]).exceeds(0),
        ),
        Finding(
            "The sHMF seems to approach the stationary state more slowly.",
            f"By t = {LAG:,} the leaves have fallen from 100% to {leaves('usm').percent} in the "
            f"USM and to {leaves('shmf').percent} in the sHMF ({SMALL}), a difference of "
            f"{lag.percent}. The leaves' pull on the hub is the corrected one.",
            lag.exceeds(0),
        ),
    ]


FIGURE = Figure(
    "Trajectories on a star",
    "In a star one speaker, the hub, talks to all the others, the leaves, who talk only to her. "
    "She takes part in every conversation, so she changes N − 1 times faster. Each chart is a run "
    "of the USM or the sHMF, with the leaves' mean above and the hub below, for N speakers who "
    "give each other the attention h.",
    tasks,
    read,
    STARS,
)
