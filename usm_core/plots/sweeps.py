"""Measured outcomes: against one parameter, and over the phase diagram."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..support.arrays import Floats
from .style import (
    ENGINE_STYLES,
    VARIANT_COLOURS,
    Spec,
    axis,
    figure,
    literal,
    translucent,
    variant_colour,
)

_PURPLE, _AMBER = VARIANT_COLOURS[0], VARIANT_COLOURS[2]
_SHARES = ("convention", "won_1")


def points(name: str, colour: str, **data: Any) -> Spec:
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": literal(name),
        "line": {"color": colour, "width": 1.2},
        "marker": {"size": 8},
        **data,
    }


def against(name: str, values: Sequence[Any], traces: list[Spec], outcome: str, title: str) -> Spec:
    """Values that span decades get a logarithmic axis."""
    numeric = all(type(value) in (int, float) for value in values)
    logarithmic = numeric and 0 < 20 * min(values) <= max(values)
    kind = "log" if logarithmic else "linear" if numeric else "category"
    scale = {"range": [-0.03, 1.03]} if outcome in _SHARES else {"rangemode": "tozero"}
    ticks = {"tickvals": list(values)} if logarithmic and len(values) <= 10 else {}
    return figure(
        traces,
        xaxis=axis(name, type=kind, exponentformat="none", **ticks),
        yaxis=axis(title, exponentformat="power", **scale),
    )


def of_lines(
    lines: Mapping[str, Sequence[Mapping[str, Any]]], name: str, outcome: str, title: str
) -> Spec:
    """Each line is a list of a sweep's rows."""
    traces = [
        points(
            label,
            variant_colour(n) if label else ENGINE_STYLES["usm"][1],
            x=[literal(row[name]) if isinstance(row[name], str) else row[name] for row in rows],
            y=[row[outcome] for row in rows],
            error_y={"array": [row[f"{outcome}_error"] for row in rows]},
            text=[remark(row) for row in rows],
            marker={"size": 8, "symbol": [symbol(row, outcome) for row in rows]},
        )
        for n, (label, rows) in enumerate(lines.items())
    ]
    return against(name, traces[0]["x"], traces, outcome, title)


def remark(row: Mapping[str, Any]) -> str:
    clips = f"<br>beliefs were clipped {row['clips']:,.0f} times" if row["clips"] > 0 else ""
    return f"{row['no_consensus']:,} of {row['runs']:,} runs reached no consensus{clips}"


def symbol(row: Mapping[str, Any], outcome: str) -> str:
    """An arrow marks a value that the unfinished runs could still raise."""
    is_bound = outcome in ("consensus_time", "won_1") and row["no_consensus"]
    return "triangle-up-open" if is_bound else "circle"


def cells(r: Floats, q: Floats, outcome: str) -> Spec:
    """An empty heat map with a cell around each (r, q), on logarithmic axes."""
    scale = [[0, translucent(_PURPLE, 0.04)], [1, translucent(_PURPLE, 0.85)]]
    limits: Spec = {"zmin": 0, "zmax": 1} if outcome in _SHARES else {}
    bar: Spec = {"thickness": 10, "outlinewidth": 0, "tickfont": {"size": 11}, "xpad": 2}
    if outcome == "variance":
        # The colours change where the variance criterion puts the boundary.
        scale = [[0, translucent(_AMBER, 0.6)], [1 / 3, "rgba(170,170,170,0.12)"], scale[1]]
        limits = {"zmin": 0, "zmax": 0.25}
        bar |= {"tickvals": [0, 1 / 12, 0.25], "ticktext": ["0", "1/12", "1/4"]}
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
