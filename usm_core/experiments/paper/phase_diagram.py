"""The phase diagram."""

import numpy as np

from ...plots import phase
from ...theory import critical_q, predict
from .figure import Figure, Finding, Report, Results, table
from .runs import REGULAR

#: What the paper prints for each example: q*, the regime and r.
PRINTED = {"N = 10": (2.475e-3, "U-shaped", 200), "N = 100": (2.498e-4, "bell-shaped", 2000)}


def read(results: Results, seed: int) -> Report:
    chart = phase.diagram()
    r = np.geomspace(phase.LEAST_R, 1, 60)
    data = table([{"r": r, "q_star": critical_q(r), "asymptote": r / 2}])
    found = {name: predict(scenario) for name, scenario in REGULAR.items()}
    findings = [
        Finding(
            f"For {name}, q* is about {q_star:.4g} and the density is {regime}.",
            f"q* is {found[name].q_star:.6g} and α is {found[name].alpha:.4g}, so it is "
            f"{found[name].regime}. These are closed forms, with no sampling error.",
            abs(found[name].q_star / q_star - 1) < 5e-4 and found[name].regime == regime,
        )
        for name, (q_star, regime, _) in PRINTED.items()
    ]
    ratio = float(critical_q(phase.LEAST_R) / (phase.LEAST_R / 2))
    findings += [
        Finding(
            "q* approaches r / 2 for small r.",
            f"At r = {phase.LEAST_R:g} their ratio is {ratio:.6f}.",
            abs(ratio - 1) < 1e-4,
        ),
        Finding(
            "The two examples have r = 200 and r = 2000.",
            "They have the reciprocals, " + " and ".join(f"{p.r:g}" for p in found.values()) + ".",
            all(found[name].r == r for name, (_, _, r) in PRINTED.items()),
        ),
    ]
    return Report({"The critical error rate": chart}, data, findings)


FIGURE = Figure(
    "The phase diagram",
    "A small group agrees on a word, and a large one does not. Conventions emerge where errors are "
    "rare compared with the strength of drift, r: below the line q*. A larger population has a "
    "smaller r, so growing from 10 to 100 speakers crosses the line.",
    lambda seed: [],
    read,
    REGULAR,
)
