"""The column-stochastic matrix M of production errors."""

from collections.abc import Sequence

import numpy as np

from ..support.arrays import Floats
from ..support.errors import ScenarioError

Rows = Sequence[Sequence[float]]

#: How far from 1 a typed distribution may sum, so that 0.333333 can stand for a third.
SUM_TOLERANCE = 1e-5


def check(M: Rows, V: int) -> None:
    if len(M) < 2 or any(len(row) != len(M) for row in M):
        raise ScenarioError(
            "M must be a square matrix of at least 2 by 2, but its rows have lengths "
            f"{[len(row) for row in M[:10]]}.",
            "M",
        )
    if len(M) != V:
        raise ScenarioError(f"M is for {len(M)} variants, but V is {V}. Leave V out.", "V", "M")
    for column, total in enumerate(np.sum(M, axis=0), start=1):
        if abs(total - 1) > SUM_TOLERANCE:
            raise ScenarioError(
                f"Each column of M must sum to 1, but column {column} sums to {total:.6g}. "
                "M[v][w] is the chance that variant w comes out as v.",
                "M",
            )


def matrix(M: Rows | None, q: float | None, V: int) -> Floats:
    """M as given, or the symmetric matrix with error rate q."""
    if M is not None:
        return np.asarray(np.array(M) / np.sum(M, axis=0))
    assert q is not None
    symmetric = np.full((V, V), q / (V - 1))
    np.fill_diagonal(symmetric, 1 - q)
    return symmetric
