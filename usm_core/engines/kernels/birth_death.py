"""A diffusion on [0, 1] as a chain that steps between neighbouring points of a grid.

Forecasts and fits both rest on it.
"""

from typing import TypeVar

import numpy as np

from ...support.arrays import Floats
from ...support.jit import inline

Values = TypeVar("Values", float, Floats)


@inline
def step_rates(
    drift: Values, variance: Values, below: Values, above: Values
) -> tuple[Values, Values]:
    """The rates down and up that match both moments, at points with these gaps beside them.

    Where the drift is too strong for the gaps, no rates can, and the chain has too much variance.
    """
    spread = np.maximum(variance, np.maximum(drift * above, -drift * below)) / (below + above)
    lean = drift / (below + above)
    down, up = (spread - lean * above) / below, (spread + lean * below) / above
    return np.maximum(down, 0.0), np.maximum(up, 0.0)
