"""The normal distribution, by Marsaglia and Tsang's ziggurat (2000).

Layers of equal area cover the density. A point in a layer nearly always lies under the layer above
too, and is then accepted at the price of one word and one comparison.
"""

import math

import numpy as np

from ...support.arrays import Floats
from ...support.jit import inline
from .bits import STEP, U64, mix, uniform

_LAYERS = 256
#: Where the tail starts. With this value the top layer ends at the peak.
_TAIL = 3.6541528853610088


def _half_widths() -> Floats:
    """From the base, which is widened to stand for the tail as well, to a point at the peak."""
    height = math.exp(-(_TAIL**2) / 2)
    area = _TAIL * height + math.sqrt(math.pi / 2) * math.erfc(_TAIL / math.sqrt(2))
    widths = [area / height, _TAIL]
    while len(widths) < _LAYERS:
        height += area / widths[-1]
        widths.append(math.sqrt(-2 * math.log(height)))
    return np.array([*widths, 0])


_WIDTHS = _half_widths()
_HEIGHTS = np.array([math.exp(-z * z / 2) for z in _WIDTHS])


@inline
def normal(stream: U64) -> tuple[float, U64]:
    while True:
        stream += STEP
        bits = mix(stream)
        # The layer and the position share no bits.
        layer, above = bits % U64(_LAYERS), bits % U64(_LAYERS) + U64(1)
        z = (float(np.int64(bits) >> 11) + 0.5) * 2.0**-52 * _WIDTHS[layer]
        if abs(z) < _WIDTHS[above]:
            return z, stream
        u, stream = uniform(stream)
        if layer:
            if _HEIGHTS[layer] + u * (_HEIGHTS[above] - _HEIGHTS[layer]) < math.exp(-z * z / 2):
                return z, stream
            continue
        while True:
            v, stream = uniform(stream)
            excess = -math.log(u) / _TAIL
            if excess * excess < -2 * math.log(v):
                return math.copysign(_TAIL + excess, z), stream
            u, stream = uniform(stream)
