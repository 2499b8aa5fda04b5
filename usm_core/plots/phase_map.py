"""The phase diagram as a heat map of measured outcomes."""

import numpy as np

from ..scenario import Scenario, non_neutral_parameters, perception_biases
from ..support.arrays import Floats
from .phase import diagram, own_boundary
from .style import Spec


def measured(scenario: Scenario, cells: Spec, r: Floats) -> Spec:
    """A heat map with columns at r, under the theory's curves where they apply."""
    spec = diagram(scenario.V)
    curves = (
        []
        if non_neutral_parameters(scenario)
        else [spec["data"][0] | {"fill": "none", "name": "mean field's q*"}]
    )
    if not perception_biases(scenario):
        curves.append(own_boundary())
    layout = spec["layout"] | {"annotations": [], "showlegend": True}
    for name in "xy":
        ends = np.log10(cells[name][[0, -1]]).tolist()
        layout[f"{name}axis"] |= {
            "range": ends,
            "dtick": 1,
            "showgrid": False,
        }
    layout["xaxis"] |= {
        "tickmode": "array",
        "tickvals": r[::2],
        "ticktext": [f"{x:.2g}" for x in r[::2]],
    }
    return {"data": [cells, *curves], "layout": layout}
