"""Square roots D of the multinomial's covariance."""

from itertools import combinations
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..scenario.mutation import SUM_TOLERANCE
from ..support.arrays import Floats
from ..support.errors import ScenarioError, quote


def square_root(
    x: ArrayLike, form: Literal["channels", "jacobi", "symmetric"] = "channels"
) -> Floats:
    """A matrix D with D D^T = diag(x) - x x^T. Every form gives noise of the same law.

    Parameters
    ----------
    x
        A distribution over V variants.
    form
        ``channels`` has a column for each pair of variants, and is the paper's D2 for V = 2.
        ``jacobi`` is V by V, and is the paper's D3. ``symmetric`` is its D1, for V = 2 only.

    Returns
    -------
    numpy.ndarray
        D, with a row for each variant and a column for each independent noise.

    Raises
    ------
    ScenarioError
        If x is not a distribution, or the form does not exist for its length.

    Examples
    --------
    >>> from usm_core import square_root
    >>> square_root([0.5, 0.5]).tolist()
    [[0.5], [-0.5]]
    """
    shares = np.asarray(x, dtype=float)
    if shares.ndim != 1 or not (np.all(shares >= 0) and abs(shares.sum() - 1) <= SUM_TOLERANCE):
        raise ScenarioError(f"x must be a list of shares that sum to 1, but is {quote(x)}.")
    V = len(shares)
    if form == "jacobi":
        return np.asarray((np.eye(V) - shares[:, None]) * np.sqrt(shares))
    if form == "channels":
        D = np.zeros((V, V * (V - 1) // 2))
        for channel, (v, w) in enumerate(combinations(range(V), 2)):
            D[[v, w], channel] = np.sqrt(shares[v] * shares[w]) * np.array([1, -1])
        return D
    if form == "symmetric" and V == 2:
        return np.asarray(np.sqrt(shares.prod() / 2) * np.array([[1, -1], [-1, 1]]))
    raise ScenarioError(
        f"form must be channels, jacobi or, for two variants, symmetric, but is {quote(form)} "
        f"with V = {V}."
    )
