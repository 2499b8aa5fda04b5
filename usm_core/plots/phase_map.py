"""The phase diagram as a heat map of measured outcomes."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..scenario import Scenario, drivers_of_change, non_neutral_parameters
from ..support.arrays import Floats
from ..theory import critical_q
from .style import CONVENTION_COLOUR, EXACT_LINE, SERIES_COLOURS, Spec, axis, figure, translucent

_BAR_TITLES = {
    "variance": "variance of the mean",
    "convention": "time in a convention",
    "spread": "variance among speakers",
}


def even_variance(V: int) -> Fraction:
    """Of a variant's share, if every mixture of V variants is equally likely. For two, 1/12."""
    return Fraction(V - 1, V**2 * (V + 1))


def has_regions(scenario: Scenario) -> bool:
    """Whether drift and errors alone decide the outcome."""
    return not drivers_of_change(scenario) and scenario.engine not in ("deterministic", "s-curve")


def measured(
    scenario: Scenario, outcome: str, r: Floats, q: Floats, columns: Sequence[str]
) -> Spec:
    """An empty cell around each (r, q), under the theory's curves where they apply.

    `columns` say what gives each r, such as "N = 10".
    """
    cells = _cells(r, q, outcome, scenario.V)
    traces, line = [cells], {"type": "scatter", "mode": "lines", "hoverinfo": "skip"}
    if not non_neutral_parameters(scenario):
        x = np.geomspace(cells["x"][0], min(cells["x"][-1], 1), 30)
        curve = {"x": x, "y": critical_q(x, scenario.V), "line": {"width": 2}}
        traces.append(line | curve | {"name": "mean field's q*"})
    if not drivers_of_change(scenario):
        # Its points are slow to compute, so the page adds them as they come.
        own = {"x": [], "y": [], "meta": {"own": True}, "line": EXACT_LINE}
        traces.append(line | own | {"name": "this network"})
    x_scale, y_scale = (
        {"type": "log", "range": np.log10(cells[name][[0, -1]]).tolist(), "showgrid": False}
        for name in "xy"
    )
    ticks = [f"{value:.2g}<br>{column}" for value, column in zip(r, columns, strict=True)]
    corner = {"xref": "paper", "yref": "paper", "borderpad": 3}
    regions = [
        corner | {"text": "<b>No convention</b>", "x": 0.02, "y": 0.98},
        corner | {"text": "<b>Conventions emerge</b>", "x": 0.98, "y": 0.02},
    ]
    return figure(
        traces,
        xaxis=axis("strength of drift r", tickvals=r[::2], ticktext=ticks[::2], **x_scale),
        yaxis=axis("error rate q", dtick=1, exponentformat="power", **y_scale),
        annotations=regions if has_regions(scenario) else [],
        showlegend=True,
    )


def _cells(r: Floats, q: Floats, outcome: str, V: int) -> Spec:
    colour = SERIES_COLOURS[1] if outcome == "spread" else CONVENTION_COLOUR
    scale = [[0, translucent(colour, 0.04)], [1, translucent(colour, 0.9)]]
    title = {"text": _BAR_TITLES[outcome], "side": "right", "font": {"size": 12}}
    bar: Spec = {"title": title, "thickness": 10, "outlinewidth": 0, "xpad": 2}
    limits: Spec = {}
    if outcome == "convention":
        limits, bar["tickformat"] = {"zmin": 0, "zmax": 1}, ".0%"
    if outcome == "variance":
        # The colours change where the variance criterion puts the boundary.
        _, even, most = marks = Fraction(0), even_variance(V), Fraction(V - 1, V**2)
        mixed, between = translucent(SERIES_COLOURS[1], 0.55), "rgba(170,170,170,0.12)"
        scale = [[0, mixed], [float(even / most), between], scale[1]]
        limits = {"zmin": 0, "zmax": float(most)}
        bar |= {"tickvals": list(map(float, marks)), "ticktext": list(map(str, marks))}
    return {
        "type": "heatmap",
        "x": _edges(r),
        "y": _edges(q),
        "colorscale": scale,
        "colorbar": bar,
        "xgap": 1.5,
        "ygap": 1.5,
        "hoverongaps": False,
        "hovertemplate": "%{text}<extra></extra>",
        **limits,
    }


def _edges(centres: Floats) -> Floats:
    logs = np.log(centres)
    padded = np.concatenate([[2 * logs[0] - logs[1]], logs, [2 * logs[-1] - logs[-2]]])
    return np.asarray(np.exp((padded[1:] + padded[:-1]) / 2))
