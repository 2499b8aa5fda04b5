"""Why bias-then-sample has no Gaussian limit."""

import math
from fractions import Fraction
from functools import partial

import numpy as np

from ...engines.schemes import wright_fisher
from ...plots.style import SERIES_COLOURS, Spec, axis, figure
from ...scenario import Scenario
from ...support.arrays import Floats
from .figure import Estimate, Figure, Finding, Report, Results, Task, table

#: The paper gives no numbers. A large q makes the effect visible, and alpha > 1 keeps the
#: well-posed equation off the boundary.
CASE = Scenario(N=2, q=0.1, lam=0.4, h=0, engine="weak-noise", limiter="external", order="bs")
Q, R = 0.1, CASE.lam / CASE.L
SHRINK = 1 - 2 * Q
ALPHA = 2 * Q / (SHRINK**2 * R)
#: Time is in units of 1 / lam updates; this is four relaxation times.
T, STEPS, BLOCKS, PATHS = 20, (1, 1 / 4, 1 / 16, 1 / 64), 5, 2000
ORDERS = {"sb": "sample, then bias", "bs": "bias, then sample"}
EDGES = np.linspace(-0.2, 1.2, 36)


def _ends(order: str, dt: float, seed: int, block: int) -> Floats:
    dB = np.random.default_rng([seed, block]).normal(0, math.sqrt(dt), (int(T / dt), PATHS)).T
    y = wright_fisher("IL", dB, dt=dt, x0=0.5, gamma=2 * Q, sigma=SHRINK * math.sqrt(R))[:, -1]
    # Under bs it is M x, not x, that obeys this equation, step for step.
    return y if order == "sb" else (y - Q) / SHRINK


def tasks(seed: int) -> list[Task]:
    return [
        Task(
            (order, dt), (PATHS,), partial(_ends, order, dt, seed, block + BLOCKS * n), shares=False
        )
        for n, order in enumerate(ORDERS)
        for dt in STEPS
        for block in range(BLOCKS)
    ]


def read(results: Results, seed: int) -> Report:
    from scipy.stats import beta

    x, centres = np.linspace(0, 1, 101), (EDGES[1:] + EDGES[:-1]) / 2
    biased = Q + SHRINK * x
    outside = {
        order: [Estimate.of((abs(results[order, dt] - 0.5) > 0.5).astype(float)) for dt in STEPS]
        for order in ORDERS
    }
    exact = 2 * beta.cdf(Q, ALPHA, ALPHA)
    noise = {"sb": SHRINK * np.sqrt(x * (1 - x)), "bs": np.sqrt(biased * (1 - biased))}
    density = {
        order: np.histogram(results[order, STEPS[-1]], EDGES)[0]
        / (len(results[order, STEPS[-1]]) * (EDGES[1] - EDGES[0]))
        for order in ORDERS
    }
    shares = {order: np.array([e.value for e in series]) for order, series in outside.items()}
    panels = {
        "The noise near the boundary": (x, noise, "belief x", "size of the noise"),
        "Where the paths end": (centres, density, "belief x", "probability density"),
        "Smaller steps do not help": (np.array(STEPS), shares, "step dt", "share outside [0, 1]"),
    }
    charts = {title: _chart(*panel) for title, panel in panels.items()}
    charts["Where the paths end"]["layout"]["shapes"] = [
        {"type": "line", "x0": edge, "x1": edge, "yref": "paper", "y0": 0, "y1": 1}
        for edge in (0, 1)
    ]
    charts["Smaller steps do not help"]["layout"]["xaxis"] |= {
        "type": "log",
        "tickvals": STEPS,
        "ticktext": [str(Fraction(dt)) for dt in STEPS],
    }
    for chart, (*_, x_title, y_title) in zip(charts.values(), panels.values(), strict=True):
        layout = chart["layout"]
        layout["meta"] = {"axes": [x_title, y_title]}
        if x_title == "belief x":
            layout["xaxis"]["tickformat"] = ".0%"
        else:
            layout["yaxis"] |= axis("paths outside 0% to 100%", tickformat=".2~%")
    data = table(
        [
            {"quantity": y_title, "order": order, "against": x_title, "x": xs, "y": ys}
            for xs, series, x_title, y_title in panels.values()
            for order, ys in series.items()
        ]
    )
    findings = [
        Finding(
            "Biasing first leaves noise at the boundary, so the equation does not keep x in [0, "
            "1].",
            f"With the smallest step, {outside['bs'][-1].percent} of paths end outside. The "
            f"equation's exact stationary share is {exact:.2%}.",
            outside["bs"][-1].exceeds(0),
        ),
        Finding(
            "Sampling first is well posed.",
            f"The share outside falls from {outside['sb'][0].percent} to "
            f"{outside['sb'][-1].percent} as the step shrinks, so it is the scheme's error and not "
            "the equation's.",
            outside["sb"][-1].value < outside["sb"][0].value / 10,
        ),
    ]
    return Report(charts, data, findings)


def _chart(x: Floats, series: dict[str, Floats], x_title: str, y_title: str) -> Spec:
    traces = [
        {"type": "scatter", "name": ORDERS[order], "x": x, "y": y, "line": {"color": colour}}
        for (order, y), colour in zip(series.items(), SERIES_COLOURS, strict=False)
    ]
    return figure(traces, xaxis=axis(x_title), yaxis=axis(y_title, rangemode="tozero"))


FIGURE = Figure(
    "Why sampling must come before bias",
    "The order of two steps matters: choosing words (sampling), and making errors (bias). If "
    "errors come first, the noise does not vanish at 0% and 100%, and a belief can pass beyond "
    "them, which means nothing. This is one speaker who listens to herself, under the normal "
    f"approximation with q = {Q} and λ / L = {R}. Each point is {BLOCKS * PATHS:,} paths, "
    "integrated without clipping.",
    tasks,
    read,
    {"Bias first, with the weak-noise limit": CASE},
)
