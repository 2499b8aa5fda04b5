"""What a fit says of each series, in the table's own unit of time and in words."""

import math
from dataclasses import dataclass, replace

from .bootstrap import LEAST_CRITICAL, LEVEL, critical_value
from .estimate import Estimate
from .jobs import Fitting, corrected
from .kernels.search import DRIFT, MOST_SELECTION, SELECTION
from .series import Series

#: Selection counts as weak if, over the whole series, it could not multiply the odds by this.
WEAK = 2


@dataclass(frozen=True)
class Finding:
    """None stands for what is not known, and for an end of an interval that is open."""

    name: str
    variant: str
    points: int
    tokens: int
    selection: float | None = None
    selection_low: float | None = None
    selection_high: float | None = None
    effective_size: float | None = None
    effective_size_low: float | None = None
    effective_size_high: float | None = None
    overdispersion: float | None = None
    likelihood_ratio: float | None = None
    p: float | None = None
    p_corrected: float | None = None
    draws: int = 0
    #: selection, weak, unclear or unfitted; empty while it is being worked out.
    outcome: str = ""
    verdict: str = ""
    #: Whether another seed could change the outcome.
    borderline: bool = False


def critical_for(fitting: Fitting, n: int) -> float:
    ratios = fitting.ratios[n]
    return critical_value(ratios) if len(ratios) >= fitting.draws else LEAST_CRITICAL


def findings_of(fitting: Fitting) -> list[Finding]:
    p, is_done = fitting.p_values(), not fitting.jobs()
    adjusted, found = corrected(p) if is_done else {}, []
    borderline = fitting.borderline() if is_done else set()
    for n, (series, estimate) in enumerate(zip(fitting.series, fitting.estimates, strict=True)):
        finding = Finding(series.name, series.words[0], len(series.times), int(series.totals.sum()))
        if series.obstacle:
            finding = replace(finding, outcome="unfitted", verdict=f"No answer: {series.obstacle}.")
        elif estimate:
            finding = _with_numbers(finding, series, estimate, critical_for(fitting, n))
            finding = replace(
                finding, p=p.get(n), p_corrected=adjusted.get(n), draws=len(fitting.ratios[n])
            )
            if is_done:
                outcome, verdict = _verdict(finding, series, len(p))
                verdict += " This is borderline: another seed could change it." * (n in borderline)
                finding = replace(
                    finding, outcome=outcome, verdict=verdict, borderline=n in borderline
                )
        found.append(finding)
    return found


def _with_numbers(finding: Finding, series: Series, estimate: Estimate, critical: float) -> Finding:
    def size(drift: float) -> float | None:
        return series.span / drift if 1e-15 < drift < math.inf else None

    _, selection, drift, rho = estimate.best
    low, high = (
        end / series.span if math.isfinite(end) else None
        for end in estimate.interval(SELECTION, critical)
    )
    least, most = estimate.interval(DRIFT, critical)
    # Where the likeliest drift is next to none, the size is its lower bound.
    is_bound = least == 0 and drift < most / 100
    return replace(
        finding,
        selection=selection / series.span,
        selection_low=low,
        selection_high=high if selection < MOST_SELECTION else None,
        effective_size=size(most if is_bound else drift),
        effective_size_low=size(most),
        effective_size_high=size(least),
        overdispersion=rho,
        likelihood_ratio=estimate.ratio,
    )


def _verdict(found: Finding, series: Series, tests: int) -> tuple[str, str]:
    assert found.p is not None
    assert found.p_corrected is not None
    low = -math.inf if found.selection_low is None else found.selection_low
    high = math.inf if found.selection_high is None else found.selection_high
    if found.p <= LEVEL and not low <= 0 <= high:
        if found.p_corrected > LEVEL:
            return (
                "unclear",
                f"Cannot tell: it looks like selection, but among {tests:,} series that could be "
                "chance.",
            )
        word = series.words[0]
        name = word if word == "the variant" else f"“{word}”"
        way = "favours" if low > 0 else "works against"
        return (
            "selection",
            f"Selection {way} {name}: chance alone would seldom give such a change.",
        )
    if max(-low, high) * series.span < math.log(WEAK):
        return (
            "weak",
            "Drift is enough: any selection is too weak to have doubled or halved the odds.",
        )
    return "unclear", "Cannot tell: these counts neither show selection nor rule it out."
