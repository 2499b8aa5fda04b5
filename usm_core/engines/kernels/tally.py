"""Running totals of what happens in a run, from which a sweep's outcomes follow."""

from ...arrays import Floats, Ints
from ...jit import kernel
from .lanes import empty

#: A convention is a variant with more than this share in the population.
CONVENTION = 0.9
#: Consensus is every speaker giving at least this share to the same variant.
CONSENSUS = 0.99

# The columns of a tally. The first five are sums over the second half of the run. A variant is
# counted from 1, so that 0 can mean none yet.
LOOKS, SUM, SQUARES, SPREAD, IN_CONVENTION, LAST, SWITCHES, WINNER, CONSENSUS_TIME = range(9)
COLUMNS = 9


@kernel
def add(tally: Floats, frames: Floats, times: Ints, weights: Floats, T: int) -> None:
    """Add frames of shape (replicas, times, rows, V), whose rows have these weights."""
    rows, V = frames.shape[2:]
    mean, total = empty((V,), 0.0), 0.0
    for row in range(rows):
        total += weights[row]
    for r in range(len(tally)):
        for s in range(len(times)):
            top = 0
            for v in range(V):
                mean[v] = 0
                for row in range(rows):
                    mean[v] += weights[row] * frames[r, s, row, v]
                mean[v] /= total
                if mean[v] > mean[top]:
                    top = v
            spread, weakest = 0.0, 1.0
            for row in range(rows):
                spread += weights[row] * (frames[r, s, row, 0] - mean[0]) ** 2
                weakest = min(weakest, frames[r, s, row, top])
            if mean[top] > CONVENTION:
                tally[r, SWITCHES] += tally[r, LAST] != 0 and tally[r, LAST] != top + 1
                tally[r, LAST] = top + 1
            if weakest >= CONSENSUS and tally[r, WINNER] == 0:
                tally[r, WINNER], tally[r, CONSENSUS_TIME] = top + 1, times[s]
            if 2 * times[s] >= T:
                tally[r, LOOKS] += 1
                tally[r, SUM] += mean[0]
                tally[r, SQUARES] += mean[0] ** 2
                tally[r, SPREAD] += spread / total
                tally[r, IN_CONVENTION] += mean[top] > CONVENTION
