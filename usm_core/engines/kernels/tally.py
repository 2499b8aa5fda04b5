"""Running totals of what happens in a run, from which a sweep's outcomes follow."""

from ...support.arrays import Floats, Ints
from ...support.jit import inline, kernel

#: A convention is a variant with more than this share in the population.
CONVENTION = 0.9
#: Consensus is every speaker giving at least this share to the same variant.
CONSENSUS = 0.99
#: A variant with more than this share rules out another's convention, even after rounding.
_BLOCKING = 1.001 - CONVENTION

# The columns of a tally. The first five are sums over the sample times in the run's second half.
# A variant is counted from 1, so that 0 can mean none yet.
SAMPLES, SUM, SQUARES, SPREAD, IN_CONVENTION, LAST, SWITCHES, WINNER, CONSENSUS_TIME = range(9)
# The gap between groups is summed like the first five, if there are groups. A change is half done
# once the last convention has fallen to a half, and is then a switch or a reversal.
CLIPS, GAP_SAMPLES, GAP, IS_HALF_DONE, REVERSALS, COLUMNS = range(9, 15)


@inline
def _mean(frames: Floats, r: int, s: int, v: int, weights: Floats, total: float) -> float:
    share = 0.0
    for row in range(len(weights)):
        share += weights[row] * frames[r, s, row, v]
    return share / total


@inline
def _convention(
    frames: Floats, r: int, s: int, likely: int, share: float, weights: Floats, total: float
) -> int:
    """The variant that is the convention, or 0. `likely` has this share, and is tried first."""
    if share > _BLOCKING:
        return likely if share > CONVENTION else 0
    for v in range(frames.shape[3]):
        if v != likely - 1 and _mean(frames, r, s, v, weights, total) > CONVENTION:
            return v + 1
    return 0


@inline
def _is_consensus(frames: Floats, r: int, s: int, v: int) -> bool:
    row, rows = 0, int(frames.shape[2])
    while row < rows and frames[r, s, row, v] >= CONSENSUS:
        row += 1
    return row == rows


@inline
def _gap(beliefs: Floats, groups: Ints, shares: Floats, means: Floats) -> float:
    """The largest difference between two groups in a variant's share."""
    gap = 0.0
    for v in range(beliefs.shape[1]):
        for group in range(len(means)):
            means[group] = 0
        for row in range(len(groups)):
            means[groups[row]] += shares[row] * beliefs[row, v]
        low = high = means[0]
        for mean in means:
            low, high = min(low, mean), max(high, mean)
        gap = max(gap, high - low)
    return gap


@kernel
def add(
    tally: Floats,
    frames: Floats,
    times: Ints,
    rests: Ints,
    sample_times: Ints,
    weights: Floats,
    groups: Ints,
    shares: Floats,
    means: Floats,
) -> None:
    """Add frames of shape (replicas, times, rows, V), whose rows have these weights.

    Switches and consensus are sought in every frame, and the sums take those at `sample_times`,
    which go from `times[0]` to the end of the run. Frame `rests[r]` of run r, if there is one,
    stands for all later times. A run whose `rests[r]` is negative is left out.

    Each row has a group, and a share in it. `means` has room for each group's, or is empty.
    """
    total = 0.0
    for row in range(len(weights)):
        total += weights[row]
    for r in range(len(tally)):
        if rests[r] < 0:
            continue
        # A tally can come from a browser, and this is used as an index.
        last = int(min(tally[r, LAST], frames.shape[3]))
        for s in range(min(len(times), rests[r] + 1)):
            share = _mean(frames, r, s, max(last, 1) - 1, weights, total)
            held = _convention(frames, r, s, max(last, 1), share, weights, total)
            if held:
                tally[r, REVERSALS] += tally[r, IS_HALF_DONE] * (held == last)
                tally[r, IS_HALF_DONE] = 0
            elif last and share <= 0.5:
                tally[r, IS_HALF_DONE] = 1
            if held and held != last:
                tally[r, SWITCHES] += last != 0
                tally[r, LAST] = last = held
            if tally[r, WINNER] == 0 and held and _is_consensus(frames, r, s, held - 1):
                tally[r, WINNER], tally[r, CONSENSUS_TIME] = held, times[s]

        s, measured, mean, spread, gap, held = 0, -1, 0.0, 0.0, 0.0, 0
        for sample_time in sample_times:
            while s < rests[r] and times[s] < sample_time:
                s += 1
            if s == len(times):
                break
            if s != measured:
                measured, mean, spread = s, _mean(frames, r, s, 0, weights, total), 0.0
                for row in range(len(weights)):
                    spread += weights[row] * (frames[r, s, row, 0] - mean) ** 2
                held = _convention(frames, r, s, 1, mean, weights, total)
                gap = _gap(frames[r, s], groups, shares, means) if len(means) else 0.0
            tally[r, SAMPLES] += 1
            tally[r, GAP_SAMPLES] += len(means) > 0
            tally[r, GAP] += gap
            tally[r, SUM] += mean
            tally[r, SQUARES] += mean**2
            tally[r, SPREAD] += spread / total
            tally[r, IN_CONVENTION] += held != 0
