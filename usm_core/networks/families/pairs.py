"""Pairs of speakers drawn independently, for the families that are made of them."""

import numpy as np

from ...support.arrays import Ints
from ..codes import is_faulty


def random_pairs(N: int, p: float, rng: np.random.RandomState) -> Ints:
    """Each pair of 0..N-1 with probability p, in time proportional to the pairs drawn."""
    total = N * (N - 1) // 2
    # A smaller chance would overflow the gaps, and draws no pair either.
    p = p and max(p, 1e-300)
    found = [np.empty(0, np.int64)]
    last = -1
    while p > 0 and last < total:
        # The gap to the next chosen pair is geometric.
        batch = int(min(p, 1) * (total - last)) + 16
        gaps = np.ones(batch) if p >= 1 else np.log1p(-rng.random_sample(batch)) // np.log1p(-p) + 1
        found.append(last + np.cumsum(np.minimum(gaps, total + 1).astype(np.int64)))
        last = int(found[-1][-1])
    index = np.concatenate(found)
    index = index[index < total]
    high = ((1 + np.sqrt(1 + 8 * index)) // 2).astype(np.int64)
    return np.column_stack([index - high * (high - 1) // 2, high])


def tie_in_loners(edges: Ints, groups: Ints, rng: np.random.RandomState) -> Ints:
    """Give each speaker without a tie one, inside her group if she is not alone in it.

    Someone who never talks would keep her starting belief for ever, and removing her would
    change N. `groups` is sorted.
    """
    N = len(groups)
    loners = np.flatnonzero(np.bincount(edges.ravel(), minlength=N) == 0)
    first = np.searchsorted(groups, groups[loners])
    size = np.bincount(groups)[groups[loners]]
    first, size = np.where(size > 1, first, 0), np.where(size > 1, size, N)
    steps = 1 + (rng.random_sample(len(loners)) * (size - 1)).astype(np.int64)
    extra = np.column_stack([loners, first + (loners - first + steps) % size])
    return np.concatenate([edges, extra[~is_faulty(extra)]])
