"""The stationary covariance of the speakers' beliefs, for two variants and the random schedule.

An interaction is linear in the beliefs and an utterance's variance is quadratic in them, so the
second moments close. With B_e the mean change on edge e and A = sum_e G_e B_e,

    A C + C A^T + S(C) = 0,        S(C) = sum_e G_e [B_e C B_e^T + lam^2 K_e diag(v) K_e^T]

S reads and writes only the diagonal and the edges of C. GMRES iterates on those N + E numbers, and
one eigendecomposition of A solves every Lyapunov equation on the way.
"""

from dataclasses import dataclass

import numpy as np

from ..support.arrays import Floats, Ints
from ..support.errors import ScenarioError


@dataclass
class TimeBudget:
    """Seconds of work left. They are estimated, not timed, so every machine answers alike."""

    seconds: float

    def spend(self, N: int, E: int) -> None:
        """Charge for solving one Lyapunov equation."""
        self.seconds -= 1.5e-10 * N**3 + 1e-9 * E * (N + 100) + 2e-4
        if self.seconds < 0:
            raise ScenarioError("The exact theory takes too long here; usm theory goes further.")


@dataclass(frozen=True)
class System:
    edges: Ints
    rates: Floats
    #: The attention that each speaker is paid: positive for all, or zero for all.
    attention: Floats
    #: The share of that attention which each tie carries, the same both ways.
    on_ties: Floats
    lam: float
    L: int
    bias_first: bool
    budget: TimeBudget


def covariance(system: System, errors: float) -> Floats:
    """C / (mu (1 - mu)), for m1 + m2 = `errors` strictly between 0 and 2."""
    from scipy.sparse import csr_array
    from scipy.sparse.linalg import LinearOperator, gmres

    attention, G, lam = system.attention, system.rates, system.lam
    N, (i, j), b = len(attention), system.edges.astype(np.int64).T, 1 - errors
    # Each edge's 2 x 2 block of B / lam, as [[own_i, from_j], [from_i, own_j]].
    to_j, to_i = attention[j] * system.on_ties, attention[i] * system.on_ties
    from_j, from_i = b * to_j, b * to_i
    own_i, own_j = -errors - from_j, -errors - from_i

    def on_speakers(at_i: Floats, at_j: Floats) -> Floats:
        return np.asarray(np.bincount(i, G * at_i, N) + np.bincount(j, G * at_j, N), float)

    # A tie's two attentions differ only by who is heard, so this scaling makes A symmetric.
    root = np.sqrt(attention / attention.max()) if attention.any() else np.ones(N)
    A = np.diag(on_speakers(own_i, own_j))
    A[i, j] = A[j, i] = G * b * np.sqrt(to_i * to_j)
    values, vectors = np.linalg.eigh(A)
    # Errors alone make every mode decay this fast. Rounding must not say otherwise at tiny q.
    slowest = min(errors, 2 - errors) * on_speakers(np.ones(len(G)), np.ones(len(G))).min()
    values = np.minimum(values, -slowest)
    into, out_of = vectors * root[:, None], vectors / root[:, None]
    gain = -lam / (values[:, None] + values)
    rows, columns = np.concatenate([np.arange(N), i, j]), np.concatenate([np.arange(N), j, i])

    def respond(entries: Floats, unit: float) -> Floats:
        """The C that answers the S of these entries. `unit` switches the constant noise on."""
        system.budget.spend(N, len(G))
        C_ii, C_jj, C_ij = entries[i], entries[j], entries[N:]
        if system.bias_first:
            v = (unit - b * b * entries[:N]) / system.L
        else:
            v = b * b * (unit - entries[:N]) / system.L
        row_i = (own_i, from_j, 1 - to_j, to_j)
        row_j = (from_i, own_j, to_i, 1 - to_i)

        def source(p: tuple[Floats, ...], q: tuple[Floats, ...]) -> Floats:
            carried = p[0] * q[0] * C_ii + (p[0] * q[1] + p[1] * q[0]) * C_ij + p[1] * q[1] * C_jj
            return np.asarray(carried + p[2] * q[2] * v[i] + p[3] * q[3] * v[j])

        between = G * source(row_i, row_j)
        diagonal = on_speakers(source(row_i, row_i), source(row_j, row_j))
        S = csr_array((np.concatenate([diagonal, between, between]), (rows, columns)), (N, N))
        return np.asarray(out_of @ (gain * (into.T @ (S @ into))) @ out_of.T)

    size = N + len(G)

    def pick(C: Floats) -> Floats:
        return np.asarray(C[rows[:size], columns[:size]])

    def residual(entries: Floats) -> Floats:
        return entries - pick(respond(entries, 0))

    operator = LinearOperator((size, size), residual, dtype=float)
    start = pick(respond(np.zeros(size), 1))
    entries, failed = gmres(operator, start, rtol=1e-12, restart=200, maxiter=3)
    if failed:
        raise ScenarioError("The exact theory did not converge for these settings.")
    return np.minimum(respond(entries, 1), 1)
