"""A state as text, for a browser to hold and send back. What comes back is not trusted.

The text is the beliefs and then each extra, as little-endian doubles in base 64.
"""

import base64
import math
from collections.abc import Sequence

import numpy as np

from ..support.errors import ScenarioError
from .state import Extra, State


def write(state: State, extras: Sequence[Extra]) -> str:
    arrays = [state.x, *(state.extras[extra.name] for extra in extras)]
    return base64.b64encode(b"".join(array.astype("<f8").tobytes() for array in arrays)).decode()


def read(text: str, replicas: range, t: int, rows: int, V: int, extras: Sequence[Extra]) -> State:
    if not (0 <= t < 2**62 and 0 <= replicas.start < replicas.stop < 2**62 and replicas.step == 1):
        raise ScenarioError(f"No run has a state for the replicas {replicas} at t = {t}.")
    shapes = [(len(replicas), rows, *shape) for shape in ((V,), *(e.shape for e in extras))]
    sizes = [math.prod(shape) for shape in shapes]
    try:
        numbers = np.frombuffer(base64.b64decode(text, validate=True), "<f8").reshape(sum(sizes))
    except ValueError:
        raise ScenarioError(
            f"The state does not fit this scenario: expected {sum(sizes):,} numbers in base 64."
        ) from None
    x, *others = map(np.reshape, np.split(numbers, np.cumsum(sizes[:-1], dtype=int)), shapes)
    # Each comparison is written so that NaN fails it.
    if not (x.min() >= 0 and x.max() <= 1 and abs(x.sum(axis=2) - 1).max() < 1e-5):
        raise ScenarioError("The state holds a belief that is not a distribution.")
    for extra, values in zip(extras, others, strict=True):
        in_range = values.min() >= extra.low and values.max() <= extra.high
        if not in_range or (extra.is_whole and (values % 1).any()):
            kind = "a whole number" if extra.is_whole else "a number"
            raise ScenarioError(
                f"In a state, each {extra.name} must be {kind} from {extra.low:g} to "
                f"{extra.high:g}, but one is not."
            )
    return State(replicas, t, x, {e.name: values for e, values in zip(extras, others, strict=True)})
