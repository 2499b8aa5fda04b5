"""A finding's numbers as people read them."""

from collections.abc import Sequence
from typing import Any

from .findings import Finding


def number(value: float) -> str:
    """To two or three digits, which is all that a fit can tell."""
    return (
        f"{float(f'{value:.2g}'):,.0f}" if abs(value) >= 100 else f"{value:.2g}".replace("-", "−")
    )


def labels(findings: Sequence[Finding]) -> list[str]:
    """The series' names. Where they count different variants, each says which."""
    differ = len({found.variant for found in findings}) > 1
    return [f.name + f" ({f.variant})" * (differ and f.variant != f.name) for f in findings]


def selection(found: Finding, has_interval: bool = True) -> str:
    low, high = found.selection_low, found.selection_high
    if found.selection is None:
        return ""
    if low is None and high is None:
        return "not determined"
    value = f"{found.selection:.3g}".replace("-", "−")
    return f"{value} ({_between(low, high)})" if has_interval else value


def effective_size(found: Finding, has_interval: bool = True) -> str:
    size, low, high = found.effective_size, found.effective_size_low, found.effective_size_high
    if found.selection is None:
        return ""
    if high is None:
        return f"over {number(low)}" if low and has_interval else "not bounded"
    return (
        f"{number(size or high)} ({_between(low, high)})" if has_interval else number(size or high)
    )


def p_value(p: float | None, draws: int) -> str:
    """The least that the draws can give is only a bound."""
    if p is None:
        return ""
    return f"{'≤ ' * (p * (draws + 1) < 1.000001)}{p:.2g}"


def increments(tests: list[dict[str, Any]]) -> str:
    """The range of the increment test's p over its binnings."""
    found = sorted(test["p"] for test in tests if test["p"] is not None)
    return " to ".join(dict.fromkeys(f"{p:.2g}" for p in found[:1] + found[-1:]))


def _between(low: float | None, high: float | None) -> str:
    if low is None:
        return "unbounded" if high is None else f"under {number(high)}"
    return f"over {number(low)}" if high is None else f"{number(low)} to {number(high)}"
