"""Three variants as a triangle, shaded by the stationary Dirichlet density."""

from collections.abc import Sequence

import numpy as np

from ..support.arrays import Floats
from ..theory import Prediction
from .style import ENGINE_STYLES, Spec, figure, swatch, translucent

#: Where each variant alone is used. A belief x is drawn at x @ CORNERS.
CORNERS = np.array([[0.5, np.sqrt(3) / 2], [0, 0], [1, 0]])
#: The shading is a mosaic with this many tiles along a side, in this many shades.
TILES, SHADES = 21, 5


def points(engine: str, **data: object) -> Spec:
    name, colour = ENGINE_STYLES[engine]
    marker = {"color": colour, "size": 3.5, "opacity": 0.7}
    return {
        "type": "scatter",
        "mode": "markers",
        "name": name,
        "marker": marker,
        "hoverinfo": "skip",
        **data,
    }


def triangle(names: Sequence[str], prediction: Prediction | None, traces: list[Spec]) -> Spec:
    alphas = np.array(prediction.concentration if prediction and prediction.concentration else 0.0)
    shaded = bool(np.all((alphas > 0) & np.isfinite(alphas)))
    x, y = CORNERS[[0, 1, 2, 0]].T
    outline = {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": {"width": 1}}
    notes = [
        {
            "x": x,
            "y": y,
            "text": swatch(v, names[v], 10),
        }
        for v, (x, y) in enumerate(CORNERS + np.array([[0, 0.08], [0.08, -0.08], [-0.08, -0.08]]))
    ]
    if shaded:
        name = f"Dirichlet({', '.join(f'{alpha:.2g}' for alpha in alphas)})"
        notes.append({"x": 0.5, "y": -0.3, "text": f"shaded:<br>{name}", "font": {"size": 11}})
    return figure(
        [
            *(_mosaic(alphas) if shaded else []),
            outline | {"name": "outline", "hoverinfo": "skip"},
            *traces,
        ],
        xaxis={"visible": False, "range": [-0.1, 1.1]},
        yaxis={"visible": False, "range": [-0.42, 1], "scaleanchor": "x"},
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        annotations=notes,
        showlegend=False,
    )


def _mosaic(alphas: Floats) -> list[Spec]:
    """The darkest tiles hold the densest fifth of the probability, and so on outward."""
    tiles = [
        (np.array([a, b, level - a - b]) + sign * np.eye(3)) / TILES
        for level, sign in ((TILES - 1, 1), (TILES + 1, -1))
        for a in range(level + 1)
        for b in range(level + 1 - a)
        if sign > 0 or min(a, b, level - a - b) > 0
    ]
    corners = np.array(tiles)
    log_density = (np.log(corners.mean(axis=1)) @ (alphas - 1)).round(9)
    mass = np.exp(log_density - log_density.max())
    denser = (log_density > log_density[:, None]) @ mass / mass.sum()
    outlines = np.concatenate(
        [corners[:, [0, 1, 2, 0]] @ CORNERS, np.full((len(tiles), 1, 2), np.nan)], 1
    )
    traces = []
    for shade in range(SHADES):
        # The last hundredth stays blank, so that a narrow density does not tint everything.
        x, y = outlines[((denser * SHADES).astype(int) == shade) & (denser < 0.99)].reshape(-1, 2).T
        colour = translucent("#8a94a3", 0.6 * (1 - shade / SHADES) ** 1.4)
        fill = {
            "fill": "toself",
            "fillcolor": colour,
            "hoverinfo": "skip",
            "name": f"shade {shade}",
        }
        traces.append({"type": "scatter", "mode": "none", "x": x.round(4), "y": y.round(4), **fill})
    return traces
