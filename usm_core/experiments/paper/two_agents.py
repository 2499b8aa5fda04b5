"""Two agents, in the USM and in each of its continuous limits."""

from typing import Any

import numpy as np

from ...plots.style import ENGINE_STYLES, Spec, axis, figure
from ...scenario import Scenario
from ...support.arrays import Floats
from .figure import Estimate, Figure, Finding, Report, Results, Task, table
from .runs import runs

BASE = Scenario(N=2, lam=2**-8, x0=[0.2, 0.6], T=25_600, replicas=100)
GAP = 0.4
#: The paper counts time in units of 1 / lam updates.
TIMES = {1: 256, 100: 25_600}
ATTENTIONS = (0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1)
#: Where the gap has a level of its own at T = 100: it never closes at 0, and has no noise at 1/2.
NOISY = [h not in (0, 0.5) for h in ATTENTIONS]

BISS, EXTERNAL, CLIPPED = "weak noise, BISS", "weak noise, EL", "weak noise, u clipped"
MODELS: dict[str, tuple[dict[str, Any], str]] = {
    "USM": ({"engine": "usm"}, "solid"),
    "Dirichlet": ({"engine": "dirichlet"}, "solid"),
    BISS: ({"engine": "weak-noise"}, "solid"),
    EXTERNAL: ({"engine": "weak-noise", "limiter": "external"}, "dash"),
    CLIPPED: ({"engine": "weak-noise", "limiter": "utterance"}, "dot"),
    "Kramers–Moyal": ({"engine": "kramers-moyal"}, "solid"),
    # On one tie the deterministic limit has no randomness, and two runs show that.
    "deterministic": ({"engine": "deterministic", "replicas": 2}, "dash"),
}


def tasks(seed: int) -> list[Task]:
    # A seed for each h makes the points independent, so that their errors can be pooled.
    return [
        task
        for name, (settings, _) in MODELS.items()
        for n, h in enumerate(ATTENTIONS)
        for task in runs(
            (name, h),
            BASE.replace(h=h, seed=(seed + n * 10**9) % 2**64, **settings),
            "agents",
            list(TIMES.values()),
        )
    ]


def read(results: Results, seed: int) -> Report:
    # |z| by h, run and time.
    gaps = {
        name: np.abs(np.diff([results[name, h] for h in ATTENTIONS], axis=3))[..., 0]
        for name in MODELS
    }
    data = table(
        [
            {
                "model": name,
                "T": T,
                "h": ATTENTIONS,
                "mean": z[..., n].mean(axis=1),
                "mean_error": z[..., n].std(axis=1, ddof=1) / np.sqrt(z.shape[1]),
                "variance": z[..., n].var(axis=1, ddof=1),
            }
            for name, z in gaps.items()
            for n, T in enumerate(TIMES)
        ]
    )
    charts = {
        f"{column.capitalize()} of the gap at T = {T}": _chart(
            {
                name: data[(data["model"] == name) & (data["T"] == T)][column].to_numpy()
                for name in MODELS
            },
            column,
            floor,
        )
        for column, T, floor in [
            ("mean", 1, 0),
            ("mean", 100, -3),
            ("variance", 1, 0),
            ("variance", 100, -6),
        ]
    }
    return Report(charts, data, _findings(gaps))


def _chart(series: dict[str, Floats], column: str, floor: int) -> Spec:
    """A `floor` below zero is the lowest power of ten on a logarithmic axis."""
    traces = []
    for name, y in series.items():
        settings, dash = MODELS[name]
        line = {"color": ENGINE_STYLES[settings["engine"]][1], "dash": dash, "width": 1.8}
        mode = "markers" if name == "USM" else "lines"
        trace = {"type": "scatter", "mode": mode, "name": name, "x": ATTENTIONS, "y": y}
        traces.append(trace | {"line": line, "marker": {"size": 8, "color": line["color"]}})
    log = {"type": "log", "range": [floor, 0], "dtick": 1} if floor else {"rangemode": "tozero"}
    scale = log | {"exponentformat": "power"}
    if column == "mean":
        scale |= {"tickformat": ".1~%"}
    return figure(
        traces,
        xaxis=axis("attention to the other speaker, h"),
        yaxis=axis(f"{column} of the gap |z|", **scale),
        meta={"axes": ["attention h", f"{column} of |z|"]},
    )


def _findings(gaps: dict[str, Floats]) -> list[Finding]:
    def mean(name: str, h: float, time: int) -> Estimate:
        return Estimate.of(gaps[name][ATTENTIONS.index(h), :, time])

    def ratio(name: str, power: int = 1) -> Estimate:
        """To the USM at T = 100, pooled over h."""
        ours, usm = (gaps[model][NOISY, :, 1] ** power for model in (name, "USM"))
        scale = (ours + usm).mean(axis=1, keepdims=True) + 1e-300
        return Estimate.of((ours / scale).ravel()) / Estimate.of((usm / scale).ravel())

    early = max(
        (mean("USM", h, 0) - mean("deterministic", h, 0) for h in ATTENTIONS),
        key=lambda gap: abs(gap.value),
    )
    late, fixed = mean("USM", 0.1, 1), mean("deterministic", 0.1, 1)
    in_paper = ("USM", "Dirichlet", BISS, EXTERNAL)
    at_half = max(gaps[name][ATTENTIONS.index(0.5)].var(axis=0).max() for name in in_paper)
    return [
        Finding(
            "At T = 1 the deterministic limit describes the USM well.",
            f"Over all h, their mean |z| differs by at most {early.percent}, from a start "
            f"of {GAP:.0%}.",
            abs(early.value) < 0.05 * GAP,
        ),
        Finding(
            "At T = 100 it no longer does, so the weak noise must be kept.",
            f"At h = 0.1 the USM's mean |z| is {late.percent}, and the deterministic one is "
            f"{fixed.percent}.",
            late.exceeds(fixed.value),
        ),
        Finding(
            "The Dirichlet limit agrees with the USM at T = 100.",
            f"Its mean |z| is {ratio('Dirichlet')} times the USM's. A variance with L + 1 in place "
            f"of L predicts {np.sqrt(BASE.L / (BASE.L + 1)):.3f}.",
            ratio("Dirichlet").matches(1),
        ),
        Finding(
            "So does BISS, with slightly too little variance.",
            f"Its mean |z| is {ratio(BISS)} times the USM's, and its mean square {ratio(BISS, 2)} "
            "times.",
            ratio(BISS).matches(1),
        ),
        Finding(
            "The external limiter (EL) fails to capture the dynamics.",
            f"Applied to the whole update, as the appendix defines it, its mean |z| is "
            f"{ratio(EXTERNAL)} times the USM's. Clipping the utterance u instead gives "
            f"{ratio(CLIPPED)}.",
            not ratio(EXTERNAL).matches(1),
        ),
        Finding(
            "At h = 1/2 the variance of z vanishes.",
            f"The largest among the paper's four stochastic models is {at_half:.1g}.",
            at_half < 1e-20,
        ),
    ]


FIGURE = Figure(
    "Two speakers, and every shortcut",
    "How fast do two speakers come to talk alike? They start by using a word 20% and 60% of the "
    "time, and z is the gap between them. The dots are the USM, and each line is a shortcut that "
    "should pass through them. Early on, their pull on each other closes the gap; later, what is "
    "left of it is all chance. Each point is 100 runs with λ = 1/256, so T = 1 and T = 100 are 256 "
    "and 25,600 updates. BISS, EL and clipping are three ways to keep a belief between 0% and "
    "100%. Lines leave the logarithmic axes where they reach zero. Kramers–Moyal, which the paper "
    "leaves out of this figure, holds only for small h.",
    tasks,
    read,
    {"h = 0.1, with the weak-noise limit": BASE.replace(h=0.1, engine="weak-noise")},
)
