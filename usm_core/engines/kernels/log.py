"""The log that a discrete kernel can keep of an update's first interactions.

A log has the shape (interactions, 2 speakers, FIELDS, V). An empty one turns logging off.
"""

from ...support.arrays import Floats
from ...support.jit import inline

SPEAKER, TOKENS, HEARD, AFTER = range(4)
FIELDS = 4


@inline
def note(log: Floats, n: int, side: int, field: int, first: float, whole: float) -> None:
    """Log a field for two variants, given variant 1's amount and the total."""
    log[n, side, field, 0], log[n, side, field, 1] = first, whole - first
