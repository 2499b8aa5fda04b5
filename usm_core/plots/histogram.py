"""Where many runs end up, under the stationary density."""

from collections.abc import Sequence

import numpy as np

from ..support.arrays import Floats, Ints
from ..theory.closed_forms import Prediction, beta_parameters
from ..theory.exact import matching_beta
from ..theory.forecasts import Forecast, chances_between
from .style import (
    ENGINE_STYLES,
    EXACT_LINE,
    FORECAST_COLOUR,
    Spec,
    axis,
    figure,
    literal,
    share_axis,
    translucent,
)

#: An odd number, so that one bin is centred on a half.
BINS = 25
HEADROOM = 1.2
EDGES = np.linspace(0, 1, BINS + 1)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2


def count(shares: Floats) -> Ints:
    return np.bincount(np.minimum((shares * BINS).astype(int), BINS - 1), minlength=BINS)


def bars(engine: str, heights: Sequence[float] | Floats = ()) -> Spec:
    """The USM is drawn as bars, and its limits as markers that leave the bars visible."""
    name, colour = ENGINE_STYLES[engine]
    trace = {"name": name, "x": CENTRES, "y": heights, "hovertemplate": "density %{y:.2f}"}
    if engine == "usm":
        return trace | {
            "type": "bar",
            "width": 0.9 / BINS,
            "marker": {"color": translucent(colour, 0.7), "line": {"width": 0}},
        }
    return trace | {
        "type": "scatter",
        "mode": "markers",
        "cliponaxis": False,
        "marker": {"color": colour, "size": 7, "symbol": "circle" if engine == "shmf" else "x"},
    }


def beta_curve(a: float, b: float, name: str) -> tuple[Spec, float]:
    """A Beta density, and the height that an axis needs to show its bars and its peak."""
    from scipy.special import betainc, betaln

    mean = a / (a + b)
    spread = np.sqrt(mean * (1 - mean) / (a + b + 1))
    # Points crowd at the boundaries, where the density may diverge, and around a narrow peak.
    x = np.union1d(
        np.sin(np.linspace(0, np.pi / 2, 161)) ** 2, mean + spread * np.linspace(-5, 5, 61)
    )
    x = x[(x > 0) & (x < 1)]
    y = np.exp((a - 1) * np.log(x) + (b - 1) * np.log1p(-x) - betaln(a, b))
    tallest = BINS * np.diff(betainc(a, b, EDGES)).max()
    peak = min(y.max(), 1.25 * tallest) if min(a, b) >= 1 else 0
    trace = {
        "type": "scatter",
        "mode": "lines",
        "name": name,
        "x": x,
        "y": np.minimum(y, 1000),
        "line": {"width": 2},
        "hovertemplate": f"Beta({a:.4g}, {b:.4g}): %{{y:.2f}}",
    }
    return trace, float(max(tallest, peak))


def theory(prediction: Prediction, variant: int = 1) -> tuple[list[Spec], float]:
    """The mean field's density, or a vertical line where it has shrunk to a point."""
    if parameters := beta_parameters(prediction, variant):
        trace, height = beta_curve(*parameters, "mean field")
        return [trace], height
    if prediction.mean and prediction.variance and prediction.variance[variant - 1] == 0:
        point = [prediction.mean[variant - 1]] * 2
        line = {"mode": "lines", "name": "mean field", "line": {"width": 2}, "hoverinfo": "x"}
        return [line | {"type": "scatter", "x": point, "y": [0, 2 * BINS]}], 1.0
    return [], 1.0


def matched(mean: float, variance: float) -> tuple[list[Spec], float]:
    """The Beta with the exact theory's moments, if there is one."""
    if not (parameters := matching_beta(mean, variance)):
        return [], 1.0
    trace, height = beta_curve(*parameters, "exact moments")
    return [trace | {"line": EXACT_LINE}], height


def forecast(found: Forecast) -> tuple[Spec, float]:
    """By bin, since the runs in which a variant has died out have no density."""
    heights = BINS * chances_between(found, EDGES)
    trace = {
        "type": "scatter",
        "mode": "lines",
        "name": "forecast",
        "x": EDGES,
        "y": np.append(heights, heights[-1]),
        "line": {"color": FORECAST_COLOUR, "width": 2.5, "shape": "hv"},
        "hovertemplate": "density %{y:.2f}",
    }
    return trace, float(heights.max()) / 1.1


def of_traces(traces: list[Spec], height: float, x_title: str, names: Sequence[str] = ()) -> Spec:
    return figure(
        traces,
        xaxis=share_axis(literal(x_title), names, range=[-0.01, 1.01], showgrid=False),
        yaxis=axis("probability density", range=[0, HEADROOM * height]),
        showlegend=True,
    )
