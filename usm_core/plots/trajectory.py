"""Beliefs against time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..scenario import Scenario, mention, variant_names
from ..support.arrays import Floats, Ints
from .style import (
    ENGINE_STYLES,
    FORECAST_COLOUR,
    Spec,
    axis,
    figure,
    literal,
    series_colour,
    share_axis,
    translucent,
    variant_colour,
)

#: More lines than this make a figure slow and no clearer.
MOST_LINES = 60


@dataclass(frozen=True)
class Line:
    name: str
    colour: str
    row: int = 0
    opacity: float = 1.0
    #: Passed on to the Plotly trace: x and y, or a `meta` that tells a live page what to fill in.
    data: dict[str, Any] = field(default_factory=dict)


def of_lines(
    lines: Sequence[Line], y_title: str, rows: Sequence[str] = (), names: Sequence[str] = ()
) -> Spec:
    """Lines in stacked panels that share the time axis. Lines of one name share a legend entry.

    `names` are the variants', for the ends of the axis.
    """
    named: set[str] = set()
    traces = []
    for line in lines:
        traces.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": literal(line.name),
                "legendgroup": line.name,
                "showlegend": line.name not in named,
                "line": {"color": line.colour or None, "width": 1.2 if len(rows) > 1 else 1.7},
                "opacity": line.opacity,
                "yaxis": f"y{line.row + 1 if line.row else ''}",
                "hovertemplate": "%{y:.1%} at t = %{x:,}",
                **line.data,
            }
        )
        named.add(line.name)
    count = max(1, len(rows))
    gap = 0.07 if count > 1 else 0
    height = (1 - gap * (count - 1)) / count
    layout: Spec = {
        "xaxis": axis("time t, in network updates", anchor=f"y{count if count > 1 else ''}")
        | {"tickformat": ",d"},
        "showlegend": 1 < len(named) <= 12,
    }
    for row in range(count):
        top = 1 - row * (height + gap)
        layout[f"yaxis{row + 1 if row else ''}"] = share_axis(
            literal(y_title),
            names,
            step=0.5 if rows else 0.25,
            range=[-0.03, 1.03],
            domain=[max(0, top - height), top],
        )
    corner = {"xref": "paper", "x": 1, "y": 0, "xanchor": "right", "yanchor": "bottom"}
    labels = [
        corner | {"text": f"<b>{literal(name)}</b>", "yref": f"y{row + 1 if row else ''} domain"}
        for row, name in enumerate(rows)
    ]
    return figure(traces, annotations=labels, **layout)


def band() -> Spec:
    """Empty. Its points run along the lower edge and back along the upper."""
    trace = {"type": "scatter", "mode": "lines", "name": "9 runs in 10", "hoverinfo": "skip"}
    fill = {"fill": "toself", "fillcolor": translucent(FORECAST_COLOUR, 0.22), "zorder": -2}
    return trace | fill | {"line": {"width": 0}, "legendgroup": "band"}


def observed(times: Floats, shares: Floats) -> Spec:
    return {
        "type": "scatter",
        "mode": "markers",
        "name": "the data",
        "x": times,
        "y": shares,
        "marker": {"size": 6},
        "hovertemplate": "%{y:.1%}",
    }


def of_result(scenario: Scenario, times: Ints, units: Sequence[str], x: Floats) -> Spec:
    """The first variant's share for each unit, or every variant's if there is only one unit."""
    title, engine_colour = ENGINE_STYLES[scenario.engine]
    V, names = scenario.V, variant_names(scenario)
    if len(units) > 1:
        series = [(unit, series_colour(u), u, 0) for u, unit in enumerate(units[:MOST_LINES])]
    elif V > 2:
        series = [(names[v], variant_colour(v), 0, v) for v in range(min(V, MOST_LINES))]
    else:
        series = [(title, engine_colour, 0, 0)]
    replicas = min(len(x), MOST_LINES // len(series))
    opacity = max(0.3, replicas**-0.5)
    lines = [
        Line(name, colour, opacity=opacity, data={"x": times, "y": x[r, :, u, v]})
        for r in range(replicas)
        for name, colour, u, v in series
    ]
    by_variant = len(units) == 1 and V > 2
    y_title = "share of each variant" if by_variant else f"share of {mention(scenario, 1)}"
    spec = of_lines(lines, y_title, names=scenario.variants or () if V == 2 else ())
    if len(lines) < (whole := len(x) * (V if by_variant else len(units))):
        spec["layout"]["title"] = {"text": f"The first {len(lines)} of {whole:,} lines", "x": 1}
    return spec
