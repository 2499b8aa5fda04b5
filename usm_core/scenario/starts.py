"""What `x0` means: the speakers' beliefs at t = 0."""

from typing import Any

import numpy as np

from ..networks import Network, members_of
from ..support.arrays import Floats
from ..support.errors import ScenarioError
from .labelled import ByLabel
from .mutation import SUM_TOLERANCE


def check(x0: Any, N: int, V: int) -> None:
    if isinstance(x0, tuple | ByLabel):
        _rows(x0, N, V)


def beliefs(x0: Any, camp: str | None, network: Network, V: int) -> Floats:
    """An (N, V) array for any start but "random", which each replica draws for itself."""
    if x0 == "camps":
        second = _second_camp(network) if camp is None else members_of(network, camp, "camp")
        return np.eye(2, V).take(second.astype(int), axis=0)
    return np.broadcast_to(_rows(x0, network.size, V), (network.size, V))


def shared_belief(x0: Any, N: int, V: int) -> Floats | None:
    """The belief that everyone starts from, if there is one."""
    if x0 in ("random", "camps"):
        return None
    rows = _rows(x0, N, V)
    return rows[0] if (rows == rows[0]).all() else None


def _rows(x0: Any, N: int, V: int) -> Floats:
    """One distribution for all, or one for each."""
    if isinstance(x0, ByLabel):
        # Scenario has put these in the speakers' order.
        return _explicit(tuple(x0.values()), N, V)
    if isinstance(x0, tuple):
        return _explicit(x0, N, V)
    return _from_x1(np.array([{"consensus": 1.0, "uniform": 1 / V}.get(x0, x0)]), V)


def _second_camp(network: Network) -> np.ndarray:
    """The later half of the communities if the network has some, or else of the speakers."""
    communities = network.attributes.get("community", ())
    rank = {name: i for i, name in enumerate(dict.fromkeys(communities))}
    if len(rank) < 2:
        return 2 * np.arange(network.size) >= network.size
    return np.array([2 * rank[name] >= len(rank) for name in communities])


def _from_x1(x1: Floats, V: int) -> Floats:
    """The other variants share the rest equally."""
    return np.column_stack([x1, *[(1 - x1) / (V - 1)] * (V - 1)])


def _explicit(x0: tuple[Any, ...], N: int, V: int) -> Floats:
    nested = bool(x0) and isinstance(x0[0], tuple)
    if not nested and len(x0) == N:
        return _from_x1(np.array(x0), V)
    rows = x0 if nested else (x0,)
    if len(rows) not in (1, N) or any(len(row) != V for row in rows):
        raise ScenarioError(
            f"A list for x0 holds each speaker's x1 (N = {N} numbers), one distribution for all "
            f"(V = {V} numbers), or N rows of V numbers, but this one has {len(x0)} "
            + (f"rows of {sorted({len(row) for row in rows})}." if nested else "numbers."),
            "x0",
        )
    totals = np.sum(rows, axis=1, keepdims=True)
    worst = int(np.abs(totals - 1).argmax())
    if abs(totals[worst, 0] - 1) > SUM_TOLERANCE:
        raise ScenarioError(
            f"Each distribution in x0 must sum to 1, but number {worst + 1} sums to "
            f"{totals[worst, 0]:.6g}.",
            "x0",
        )
    return np.asarray(np.array(rows) / totals)
