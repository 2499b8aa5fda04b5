"""The table of Wright-Fisher schemes, measured."""

import math
from functools import partial

import numpy as np

from ...engines.schemes import SCHEMES, wright_fisher
from ...plots.style import SERIES_COLOURS, Spec, axis, figure
from ...scenario import Scenario
from ...support.arrays import Floats
from ...support.errors import ScenarioError
from .figure import Estimate, Figure, Finding, Report, Results, Task, table
from .runs import REGULAR

T, STEPS, FINE = 1024, (128, 64, 32, 16, 8, 4), 0.25
BLOCKS, PATHS = 10, 1000
MEASURES = LEFT, WEAK, STRONG = ("left", "weak_error", "strong_error")
#: The paper's table: bounded, weakly convergent, strongly convergent.
PRINTED = {
    "EM": (False, False, False),
    "IL": (False, True, False),
    "EL": (True, True, False),
    "MS": (True, True, True),
    "BIM": (True, True, True),
    "BISS": (True, True, True),
}

#: By case, scheme and measure: an estimate for each step. A scheme that refuses is absent.
Measured = dict[str, dict[str, dict[str, list[Estimate]]]]


def equation(s: Scenario) -> dict[str, float]:
    """The sHMF of a regular network."""
    assert s.q is not None
    assert s.k is not None
    sigma = s.lam * (1 - 2 * s.q) * math.sqrt(s.k / (s.L * s.N))
    return {"gamma": 2 * s.q * s.k * s.lam, "sigma": sigma, "x0": 1.0}


def _block(scenario: Scenario, seed: int, block: int) -> Floats:
    """The means of each measure over PATHS paths, by scheme and step. NaN if there is no answer."""
    dB = np.random.default_rng([seed, block]).normal(0, math.sqrt(FINE), (int(T / FINE), PATHS)).T
    reference = wright_fisher("EL", dB, dt=FINE, **equation(scenario))[:, -1]
    found = np.full((1, len(SCHEMES), len(STEPS), len(MEASURES)), np.nan)
    for n, dt in enumerate(STEPS):
        coarse = dB.T.reshape(T // dt, -1, PATHS).sum(axis=1).T
        for s, scheme in enumerate(SCHEMES):
            try:
                paths = wright_fisher(scheme, coarse, dt=dt, **equation(scenario))
            except ScenarioError:
                continue
            end, left = paths[:, -1], ((paths < 0) | (paths > 1)).any(axis=1)
            weak = weak_errors(paths, coarse, dt, **equation(scenario))
            found[0, s, n] = np.mean([left, weak, abs(end - reference)], axis=1)
    return found


def weak_errors(
    paths: Floats, dB: Floats, dt: float, gamma: float, sigma: float, x0: float
) -> Floats:
    """For each path, a number whose mean is the scheme's error in the mean of x^2 at the end.

    With a time tau to go, the exact mean is a x^2 + b x + c. Subtracting that quadratic's Ito
    integral changes no mean, and removes most of the sampling noise.
    """
    tau, decay, feed = dt * np.arange(dB.shape[1], 0, -1), 2 * gamma + sigma**2, gamma + sigma**2
    a = np.exp(-decay * tau)
    b = np.exp(-gamma * tau) - a
    c = (feed * (1 - a) / decay - b) / 2
    x = np.clip(paths[:, :-1], 0, 1)
    integral = ((2 * a * x + b) * sigma * np.sqrt(x * (1 - x)) * dB).sum(axis=1)
    return np.asarray(paths[:, -1] ** 2 - integral - (a[0] * x0**2 + b[0] * x0 + c[0]))


def tasks(seed: int) -> list[Task]:
    shape = (1, len(SCHEMES), len(STEPS), len(MEASURES))
    return [
        Task(case, shape, partial(_block, scenario, seed, block), shares=False)
        for case, scenario in REGULAR.items()
        for block in range(BLOCKS)
    ]


def read(results: Results, seed: int) -> Report:
    measured: Measured = {
        case: {
            scheme: {
                measure: [Estimate.of(blocks) for blocks in results[case][:, s, :, m].T]
                for m, measure in enumerate(MEASURES)
            }
            for s, scheme in enumerate(SCHEMES)
            if not np.isnan(results[case][0, s, 0, 0])
        }
        for case in REGULAR
    }
    parts = [
        {"N": REGULAR[case].N, "scheme": scheme, "dt": STEPS, "measure": measure}
        | {"value": [e.value for e in series], "error": [e.error for e in series]}
        for case, schemes in measured.items()
        for scheme, measures in schemes.items()
        for measure, series in measures.items()
    ]
    titles = {LEFT: "share of paths that leave", WEAK: "weak error", STRONG: "strong error"}
    charts = {
        f"{title.capitalize()}, {case}": _chart(measured[case], measure, title)
        for measure, title in titles.items()
        for case in REGULAR
    }
    rows = [["case", "scheme", "paths that leave", "weak error", "strong error", "strong order"]]
    for case, schemes in measured.items():
        for scheme in SCHEMES:
            cells = ["refuses: not bounded", "", "", ""]
            if found := schemes.get(scheme):
                last = [
                    *(found[measure][-1] for measure in MEASURES),
                    _order(results, case, scheme),
                ]
                cells = ["undefined" if math.isnan(e.value) else str(e) for e in last]
                cells[0] = last[0].percent
            rows.append([case, scheme, *cells])
    return Report(charts, table(parts), _findings(measured, results), rows)


def _order(results: Results, case: str, scheme: str) -> Estimate:
    """The slope of the strong error against dt, on logarithmic axes."""
    errors = results[case][:, list(SCHEMES).index(scheme), :, MEASURES.index(STRONG)]
    steps = np.log(STEPS) - np.log(STEPS).mean()
    return Estimate.of(np.log(errors + 1e-300) @ steps / (steps @ steps))


def _chart(schemes: dict[str, dict[str, list[Estimate]]], measure: str, title: str) -> Spec:
    colours = dict(zip(SCHEMES, SERIES_COLOURS, strict=False))
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": scheme,
            "x": STEPS,
            "y": [abs(e.value) for e in measures[measure]],
            "error_y": {"array": [e.error for e in measures[measure]], "thickness": 1, "width": 2},
            "line": {"color": colours[scheme], "dash": "dot" if scheme == "IL" else "solid"},
        }
        for scheme, measures in schemes.items()
    ]
    shares = {"rangemode": "tozero", "tickformat": ".2~%"}
    scale = shares if measure == LEFT else {"type": "log", "dtick": "D2"}
    x = axis("step dt, in network updates", type="log", tickvals=STEPS)
    return figure(traces, xaxis=x, yaxis=axis(title, exponentformat="none", **scale))


def _size(error: Estimate) -> Estimate:
    return Estimate(abs(error.value), error.error)


def _findings(measured: Measured, results: Results) -> list[Finding]:
    findings = []
    for scheme, printed in PRINTED.items():
        # The small population is the hard case, since its paths reach the boundary.
        case = next((case for case in REGULAR if scheme in measured[case]), None)
        if case is None:
            continue
        left, weak, _ = measured[case][scheme].values()
        order = _order(results, case, scheme)
        seen = (
            not any(e.value for e in left),
            weak[-1].matches(0) or (_size(weak[-3]) - _size(weak[-1])).exceeds(0),
            order.exceeds(0),
        )
        words = ("bounded", "weakly convergent", "strongly convergent")
        claim = ", ".join(
            ("" if yes else "not ") + w for yes, w in zip(printed, words, strict=True)
        )
        text = f"For {case}, {left[-1].percent} of paths leave at dt = {STEPS[-1]}"
        if math.isnan(order.value):
            text += ", and have no next step."
        else:
            text += (
                f". From dt = {STEPS[-3]} to {STEPS[-1]} the weak error goes from {weak[-3]} to "
                f"{weak[-1]}. The strong error falls with order {order}."
            )
        for word, found, expected in zip(words, seen, printed, strict=True):
            if found != expected:
                text += f" So it {'does' if found else 'does not'} look {word}."
        findings.append(Finding(f"{scheme} is {claim}.", text, seen == printed))
    return findings


FIGURE = Figure(
    "The six schemes, measured",
    "A computer follows the sHMF in small steps, and a careless step can take a share below 0% or "
    "above 100%. Six ways of stepping are compared: Euler–Maruyama (EM), an internal and an "
    "external limiter (IL, EL), Moro–Schurz splitting (MS), the balanced implicit method (BIM) and "
    "the backward implicit split step (BISS). "
    f"They follow the two regular examples from consensus to T = {T:,}, along "
    f"{BLOCKS * PATHS:,} Brownian paths. The weak error is in the mean of x², which is known "
    "exactly. The strong error is the mean distance from the same path under EL with dt = 1/4. "
    "The table is for "
    f"dt = {STEPS[-1]}. EM has no errors once any path is undefined.",
    tasks,
    read,
)
