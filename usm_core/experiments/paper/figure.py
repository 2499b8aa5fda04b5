"""What a figure of the paper is: some small tasks, and a way to read their results."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ...plots.style import Spec
from ...scenario import Scenario
from ...support.arrays import Floats

if TYPE_CHECKING:
    import pandas as pd

#: Two numbers agree if they are within this many standard errors.
SIGMAS = 3
#: A mean field may be off by this share as well. Otherwise enough runs would refute any
#: approximation, and at the paper's size the verdict would turn on the seed.
LEEWAY = 0.05

Results = Mapping[Hashable, Floats]


@dataclass(frozen=True)
class Task:
    """Less than a second of work. The results of tasks with one key are stacked in order."""

    key: Hashable
    shape: tuple[int, ...]
    run: Callable[[], Floats]
    #: Whether the results are shares, from 0 to 1.
    shares: bool = True

    def could_give(self, part: Floats) -> bool:
        return bool(np.all(abs(part - 0.5) <= 0.5) if self.shares else not np.any(abs(part) > 1e6))


@dataclass(frozen=True)
class Finding:
    """A claim of the paper's, in our words, beside what was just computed.

    Attributes
    ----------
    claim
        What the paper says.
    measured
        What was computed, as text. A number after ± is one standard error.
    agrees
        Whether the computation bears the claim out.

    Examples
    --------
    >>> from usm_core import reproduce
    >>> reproduce("reduction").findings[0].agrees
    True
    """

    claim: str
    measured: str
    agrees: bool


@dataclass(frozen=True, eq=False)
class Report:
    """One figure of the paper, computed afresh.

    Attributes
    ----------
    charts
        Its panels by title, each a dict that `plotly.graph_objects.Figure` accepts.
    data
        The numbers behind them, as a tidy table.
    findings
        The paper's claims, each with `claim`, `measured` and `agrees`.
    table
        For a figure that is a table, its rows as text, the header first.

    Examples
    --------
    >>> from usm_core import reproduce
    >>> from plotly.graph_objects import Figure
    >>> report = reproduce("reduction")
    >>> figures = [Figure(chart) for chart in report.charts.values()]
    >>> len(report.findings)
    3
    """

    charts: Mapping[str, Spec] = field(repr=False)
    data: pd.DataFrame = field(repr=False)
    findings: Sequence[Finding]
    table: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    #: Both take the seed.
    tasks: Callable[[int], list[Task]]
    read: Callable[[Results, int], Report]
    #: What can be opened in Explore, by the text on its button.
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)

    def report(self, tasks: Sequence[Task], parts: Sequence[Floats], seed: int) -> Report:
        by_key: dict[Hashable, list[Floats]] = {}
        for task, part in zip(tasks, parts, strict=True):
            by_key.setdefault(task.key, []).append(part)
        return self.read({key: np.concatenate(found) for key, found in by_key.items()}, seed)


@dataclass(frozen=True)
class Estimate:
    """A number with its standard error. Arithmetic treats two estimates as independent."""

    value: float
    error: float = 0.0

    @staticmethod
    def of(sample: Floats) -> Estimate:
        """The mean of independent values."""
        return Estimate(float(sample.mean()), float(sample.std(ddof=1) / math.sqrt(len(sample))))

    def __sub__(self, other: Estimate) -> Estimate:
        return Estimate(self.value - other.value, math.hypot(self.error, other.error))

    def __truediv__(self, other: Estimate) -> Estimate:
        divisor = other.value or math.nan
        ratio = self.value / divisor
        return Estimate(ratio, math.hypot(self.error, ratio * other.error) / abs(divisor))

    def matches(self, exact: float, leeway: float = 0.0) -> bool:
        return abs(self.value - exact) <= SIGMAS * self.error + leeway * abs(exact)

    def exceeds(self, exact: float) -> bool:
        return self.value - exact > SIGMAS * self.error

    @property
    def percent(self) -> str:
        """For a share."""
        text = str(Estimate(100 * self.value, 100 * self.error))
        return f"{text.replace(' ±', '% ±')}%"

    def __str__(self) -> str:
        if not 1e-12 < self.error < math.inf:
            return f"{self.value:.3g}"
        digits = max(0, 1 - math.floor(math.log10(self.error)))
        return f"{self.value:.{digits}f} ± {self.error:.{digits}f}"


def table(parts: Sequence[Mapping[str, object]]) -> pd.DataFrame:
    """Stack parts whose values are columns, or single values to repeat down them."""
    import pandas as pd

    frames = [
        pd.DataFrame(
            {
                name: np.atleast_1d(column)
                for name, column in zip(
                    part, np.broadcast_arrays(*map(np.asarray, part.values())), strict=True
                )
            }
        )
        for part in parts
    ]
    return pd.concat(frames, ignore_index=True)
