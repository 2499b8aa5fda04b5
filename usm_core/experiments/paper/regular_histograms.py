"""Stationary histograms on the regular network."""

from ...plots import histogram
from ...theory import predict
from .figure import LEEWAY, Figure, Finding, Report, Results, Task, table
from .runs import REGULAR, pooled_density, runs, variance, with_beta_density

RUNS = 1000
#: The paper says that h plays no role here, without showing it.
ALOOF = REGULAR["N = 100"].replace(h=0.01, replicas=200)


def tasks(seed: int) -> list[Task]:
    cases = {case: scenario.replace(replicas=RUNS) for case, scenario in REGULAR.items()}
    return [
        task
        for case, scenario in (cases | {"aloof": ALOOF}).items()
        for task in runs(case, scenario.replace(seed=seed))
    ]


def read(results: Results, seed: int) -> Report:
    from scipy.stats import beta, kstest

    charts, parts, findings = {}, [], []
    for case, scenario in REGULAR.items():
        x1, prediction = results[case].ravel(), predict(scenario)
        law, density = beta(prediction.alpha, prediction.alpha), pooled_density(x1)
        charts[case] = with_beta_density(scenario, [histogram.bars("usm", density)])
        centres = histogram.CENTRES
        parts.append({"N": scenario.N, "x": centres, "usm": density, "beta": law.pdf(centres)})
        findings.append(
            Finding(
                f"For {case} the histogram follows the Beta density.",
                f"The variance is {variance(x1)}, and the Beta's is {law.var():.4f}. A "
                f"Kolmogorov–Smirnov test gives p = {kstest(x1, law.cdf).pvalue:.2g}.",
                variance(x1).matches(law.var(), LEEWAY),
            )
        )
    aloof, usual = variance(results["aloof"].ravel()), variance(results["N = 100"].ravel())
    findings.append(
        Finding(
            "On a regular network, h does not affect this distribution.",
            f"For N = 100 the variance is {aloof} at h = {ALOOF.h} ({ALOOF.replicas} runs), "
            f"against {usual} at h = 0.5.",
            (aloof - usual).matches(0),
        )
    )
    return Report(charts, table(parts), findings)


FIGURE = Figure(
    "Stationary histograms on a regular network",
    "Where do many runs end up? A U means that most have settled on one word, and a bell that both "
    "stay in use. The bars are 1,000 runs of the USM at T = 10,000, and the curve is the "
    "stationary density that the mean field predicts, a Beta distribution. "
    "As in the paper, each run counts for both variants, which makes the bars symmetric. The "
    f"density is an approximation, so its variance may be off by {LEEWAY:.0%} and still agree.",
    tasks,
    read,
    REGULAR,
)
