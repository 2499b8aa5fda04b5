"""How often a fit is right, beside the increment test, and how its time grows.

python -m benchmarks.fitting [SERIES FOR EACH CASE]
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from usm_core.fitting.findings import findings_of
from usm_core.fitting.increments import at_several_binnings
from usm_core.fitting.jobs import Fitting
from usm_core.fitting.result import course_of
from usm_core.fitting.running import complete
from usm_core.fitting.series import Series
from usm_core.support import machine

YEARS, SIZE, START = 200, 1000, 0.2
#: Points, tokens at each, selection and overdispersion.
CASES = [(20, 250, 0, 0), (40, 25, 0, 0.1), (20, 250, 0.01, 0), (40, 25, 0.02, 0.1)]


def drawn(seed, points, tokens, selection, rho, years=YEARS, size=SIZE):
    """From a plain Wright-Fisher population, with its true shares."""
    rng, shares = np.random.default_rng([seed, points, round(1000 * selection)]), [START]
    for _ in range(years - 1):
        x = shares[-1]
        shares.append(rng.binomial(size, x + selection * x * (1 - x)) / size)
    times = np.arange(0, years, years // points)
    x = np.array(shares)[times]
    seen = rng.beta((1 / rho - 1) * x + 1e-12, (1 / rho - 1) * (1 - x) + 1e-12) if rho else x
    counts = rng.binomial(tokens, seen).astype(float)
    return Series(str(seed), ("a", "b"), 1.0 * times, counts, np.full(points, 1.0 * tokens)), shares


def trial(seed, *case):
    series, shares = drawn(seed, *case)
    complete(fitting := Fitting.of([series], seed), threads=1)
    [found], course = findings_of(fitting), course_of(fitting, 0)
    if course is None:
        return [np.nan] * 5

    def holds(low, truth, high):
        return (low is None or low <= truth) and (high is None or truth <= high)

    truth = np.interp(course[:, 0], range(YEARS), shares)
    tests = {test.bins: test.p for test in at_several_binnings(series)}
    return [
        found.outcome == "selection",
        (tests[10] or 1) < 0.05,
        holds(found.selection_low, case[2], found.selection_high),
        holds(found.effective_size_low, SIZE, found.effective_size_high),
        np.mean((course[:, 2] <= truth) & (truth <= course[:, 3])),
    ]


def seconds_for(points, selection):
    """A longer series has the same drift and change over its whole length."""
    scale, times = points / 200, []
    for seed in range(5):
        series, _ = drawn(seed, points, 25, selection / scale, 0.05, points, round(SIZE * scale))
        fitting, start = Fitting.of([series], 1), time.perf_counter()
        [job] = fitting.jobs()
        fitting.take(job, fitting.run(job))
        first = time.perf_counter() - start
        complete(fitting, None)
        course_of(fitting, 0)
        times.append([first, time.perf_counter() - start])
    return *np.median(times, axis=0), np.max(times)


def main(count):
    trial(0, *CASES[0])
    print("points  selection  estimate, s  with bootstrap, s  worst  per point, as a ratio to 200")
    for selection in (0, 0.02):
        found = {points: seconds_for(points, selection) for points in (200, 50, 800)}
        for points, (first, whole, worst) in found.items():
            ratio = whole / points / (found[200][1] / 200)
            print(
                f"{points:6} {selection:10} {first:12.2f} {whole:18.2f} {worst:6.2f} {ratio:8.2f}"
            )
    print(
        f"\nOf {count:,} series: selection found by the fit, and by the increment test on 10 bins;"
    )
    print("and how often the truth is in the intervals of selection and size, and in the band.")
    with ThreadPoolExecutor(machine.cores()) as pool:
        for case in CASES:
            rows = list(pool.map(lambda seed, case=case: trial(seed, *case), range(count)))
            print(case, *(f"{share:6.1%}" for share in np.nanmean(rows, axis=0)), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 250)
