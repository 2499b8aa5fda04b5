"""What `usm fit` prints for a person to read."""

from ..fitting import wording
from ..fitting.findings import Finding
from ..fitting.jobs import Fitting
from ..fitting.result import increments_of

_HEADER = ["series", "selection (95 %)", "effective size", "p", "corrected", "increment test"]


def print_result(fitting: Fitting, findings: list[Finding]) -> None:
    if len(findings) == 1:
        return _print_one(fitting, findings[0])
    rows = [[*_HEADER, "verdict"]] + [
        [
            " ".join(label.split()),
            wording.selection(found),
            wording.effective_size(found),
            wording.p_value(found.p, found.draws),
            "" if found.p_corrected is None else f"{found.p_corrected:.2g}",
            wording.increments(increments_of(fitting, n)),
            found.verdict,
        ]
        for n, (found, label) in enumerate(zip(findings, wording.labels(findings), strict=True))
    ]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return print(*("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows), sep="\n")


def _print_one(fitting: Fitting, found: Finding) -> None:
    print(found.verdict, end="\n\n")
    is_bounded = (found.selection_low, found.selection_high) != (None, None)
    for name, text in {
        "selection (95 %)": wording.selection(found) + " in one unit of time" * is_bounded,
        "effective size": wording.effective_size(found),
        "overdispersion": wording.number(found.overdispersion or 0),
        "p": f"{wording.p_value(found.p, found.draws)}, from {found.draws:,} draws",
    }.items():
        print(f"  {name:<18} {text}")
    print("\nFrequency increment test, for comparison")
    for test in increments_of(fitting, 0):
        p = "none" if test["p"] is None else f"{test['p']:.2g}"
        print(f"  {test['binning']:<18} {test['bins']:>5,} bins   p = {p}")
