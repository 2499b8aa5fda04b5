"""Averages over groups of rows."""

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.jit import kernel


def group_means(frames: Floats, members: Ints, weights: Floats) -> Floats:
    """Weighted means by group, from (frames, rows, V) to (frames, groups, V).

    NumPy picks its order of summation by an array's shape, which would let chunking change the
    last digit. This order is fixed.
    """
    # The weights are whole numbers, so any order gives their sum exactly.
    totals = np.bincount(members, weights) if members.any() else weights.sum(keepdims=True)
    means = np.zeros((len(frames), len(totals), frames.shape[2]))
    _add_up(means, frames, members, weights)
    means /= totals[:, None]
    return means


@kernel
def _add_up(sums: Floats, frames: Floats, members: Ints, weights: Floats) -> None:
    count, rows, V = frames.shape
    for frame in range(count):
        for v in range(V):
            # The running sum stays in a register for as long as the rows are of one group.
            group, total = members[0], 0.0
            for row in range(rows):
                if members[row] != group:
                    sums[frame, group, v] = total
                    group = members[row]
                    total = sums[frame, group, v]
                total += weights[row] * frames[frame, row, v]
            sums[frame, group, v] = total
