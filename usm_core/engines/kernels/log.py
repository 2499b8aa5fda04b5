"""The log that a discrete kernel can keep of an update's first interactions.

A log has the shape (interactions, 2 speakers, FIELDS, V). An empty one turns logging off.
"""

from ...support.arrays import Floats
from ...support.jit import inline

#: Only a kernel in which speakers learn at different rates logs AIM, toward which a belief moved.
SPEAKER, TOKENS, HEARD, AFTER, AIM = range(5)
FIELDS = 5


@inline
def note(log: Floats, n: int, side: int, field: int, first: float, whole: float) -> None:
    """Log a field for two variants, given variant 1's amount and the total."""
    log[n, side, field, 0], log[n, side, field, 1] = first, whole - first
