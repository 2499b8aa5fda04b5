"""Stationary histograms on the star."""

import math

from ...plots import histogram
from ...theory import predict
from .figure import LEEWAY, Estimate, Figure, Finding, Report, Results, Task, table
from .runs import STAR_CLASSES, STARS, pooled_density, runs, variance, with_beta_density

CASES = {case: scenario.replace(T=4000, replicas=1000) for case, scenario in STARS.items()}
METHODS = {
    "usm": {"engine": "usm"},
    "token": {"engine": "shmf"},
    "biss": {"engine": "shmf", "integrator": "biss"},
}
LEAVES, HUB = range(2)


def tasks(seed: int) -> list[Task]:
    return [
        task
        for case, scenario in CASES.items()
        for method, settings in METHODS.items()
        for task in runs((case, method), scenario.replace(seed=seed, **settings), "classes")
    ]


def read(results: Results, seed: int) -> Report:
    charts, parts = {}, []
    for case, scenario in CASES.items():
        for unit, name in enumerate(STAR_CLASSES):
            found = {
                method: pooled_density(results[case, method][:, 0, unit]) for method in METHODS
            }
            token, biss = (histogram.bars("shmf", found[method]) for method in ("token", "biss"))
            traces = [
                histogram.bars("usm", found["usm"]),
                token | {"name": "token"},
                biss | {"name": "BISS", "marker": biss["marker"] | {"symbol": "diamond-open"}},
            ]
            charts[f"{name.capitalize()}, {case}"] = with_beta_density(scenario, traces)
            where = {"N": scenario.N, "h": scenario.h, "class": name, "x": histogram.CENTRES}
            parts.append(where | found | {"beta": predict(scenario).density(histogram.CENTRES)})
    return Report(charts, table(parts), _findings(results))


def _findings(results: Results) -> list[Finding]:
    def spread(case: str, method: str, unit: int) -> Estimate:
        return variance(results[case, method][:, 0, unit])

    def at_boundary(method: str) -> Estimate:
        x1 = results["N = 10, h = 0.9", method][:, 0, LEAVES]
        return Estimate.of((abs(x1 - 0.5) > 0.49).astype(float))

    def mean_field(case: str) -> float:
        """The mean of (x - 1/2)^2 at T, which from consensus is still above the Beta's."""
        p = predict(CASES[case])
        assert p.variance
        assert p.alpha
        left = math.exp(-(2 + 1 / p.alpha) * CASES[case].T / p.relaxation_time)
        return p.variance[0] + (0.25 - p.variance[0]) * left

    small, large, weak = "N = 10, h = 0.9", "N = 100, h = 0.9", "N = 100, h = 0.1"
    usm, biss, token = (spread(weak, method, HUB) for method in ("usm", "biss", "token"))
    relaxation = predict(CASES[large]).relaxation_time
    return [
        Finding(
            "At h = 0.9 the leaves follow the mean field.",
            f"Their variance is {spread(small, 'usm', LEAVES)} against the mean field's "
            f"{mean_field(small):.4f} at this T for N = 10, and {spread(large, 'usm', LEAVES)} "
            f"against {mean_field(large):.4f} for N = 100.",
            all(
                spread(case, "usm", LEAVES).matches(mean_field(case), LEEWAY)
                for case in (small, large)
            ),
        ),
        Finding(
            "The histograms at T = 4,000 are stationary.",
            f"That is {4000 / relaxation:.1f} relaxation times, and for {large} the leaves' mean "
            f"x1 is still {Estimate.of(results[large, 'usm'][:, 0, LEAVES]).percent} rather than "
            "50%. Counting both variants hides this.",
            Estimate.of(results[large, "usm"][:, 0, LEAVES]).matches(0.5),
        ),
        Finding(
            "For N = 10, BISS puts too few runs near the boundaries.",
            f"The share within 1% of one is {at_boundary('usm').percent} in the USM, "
            f"{at_boundary('biss').percent} by BISS and {at_boundary('token').percent} by tokens "
            "(leaves, h = 0.9).",
            (at_boundary("usm") - at_boundary("biss")).exceeds(0),
        ),
        Finding(
            f"For {weak} the hub's distribution flattens, which the sHMF captures better than the "
            "mean field does.",
            f"The hub's variance is {usm} in the USM, {biss} by BISS, {token} by tokens and "
            f"{mean_field(weak):.4f} in the mean field.",
            usm.exceeds(mean_field(weak))
            and abs(biss.value - usm.value) < abs(mean_field(weak) - usm.value),
        ),
    ]


FIGURE = Figure(
    "Stationary histograms on a star",
    "Where do the hub of a star and her leaves end up? The bars are 1,000 runs of the USM at "
    "T = 4,000, each run counting for both variants. The markers are the sHMF, computed in two "
    "ways with the same automatic step: by the paper's method, BISS, and by drawing tokens. The "
    "curve is the mean field, which knows nothing of the star, so its variance may be off by "
    f"{LEEWAY:.0%} and still agree.",
    tasks,
    read,
    CASES,
)
