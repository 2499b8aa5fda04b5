"""Averages over groups of rows."""

import numpy as np

from ...arrays import Floats, Ints
from ...jit import kernel


@kernel
def group_means(frames: Floats, members: Ints, weights: Floats) -> Floats:
    """Weighted means by group, from (frames, rows, V) to (frames, groups, V).

    NumPy picks its order of summation by an array's shape, which would let chunking change the
    last digit. This order is fixed.
    """
    count, rows, V = frames.shape
    totals = np.zeros(members.max() + 1)
    for row in range(rows):
        totals[members[row]] += weights[row]
    means = np.zeros((count, len(totals), V))
    for frame in range(count):
        for row in range(rows):
            for v in range(V):
                means[frame, members[row], v] += weights[row] * frames[frame, row, v]
        for group in range(len(totals)):
            for v in range(V):
                means[frame, group, v] /= totals[group]
    return means
