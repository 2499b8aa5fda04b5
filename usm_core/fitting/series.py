"""One variant's counts over time."""

from dataclasses import dataclass

import numpy as np

from ..support.arrays import Floats

FEWEST_TIMES = 3
#: A share below one in so many falls into the first cells of the likelihood's finest grid.
_RAREST = 5000


@dataclass(frozen=True, eq=False)
class Series:
    name: str
    #: The variant that is counted, and the rest.
    words: tuple[str, str]
    #: In rising order. Several texts may have the same time.
    times: Floats
    counts: Floats
    totals: Floats

    @property
    def span(self) -> float:
        return float(self.times[-1] - self.times[0])

    @property
    def gaps(self) -> Floats:
        """As shares of the span."""
        return np.asarray(np.diff(self.times, prepend=self.times[0]) / self.span)

    @property
    def obstacle(self) -> str:
        """Why it cannot be fitted, if it cannot."""
        if (times := len(np.unique(self.times))) < FEWEST_TIMES:
            return (
                f"it has tokens at {times} time{'s' * (times != 1)}, and a fit needs {FEWEST_TIMES}"
            )
        if not self.counts.any() or (self.counts == self.totals).all():
            return f"“{self.words[bool(self.counts.any())]}” never occurs"
        for word, counts in zip(self.words, (self.counts, self.totals - self.counts), strict=True):
            if (counts * _RAREST < self.totals).all():
                return (
                    f"“{word}” never reaches 1 token in {_RAREST:,}, which is too rare. Count it "
                    "against its rivals, and not against all words"
                )
        return ""

    def pooled(self, bins: Floats) -> tuple[Floats, Floats, Floats]:
        """Times, counts and totals, added up by each point's bin."""
        which = np.unique(bins, return_inverse=True)[1]
        totals = np.bincount(which, self.totals)
        offsets = np.bincount(which, (self.times - self.times[0]) * self.totals) / totals
        return self.times[0] + offsets, np.bincount(which, self.counts), totals  # type: ignore[return-value]

    def in_periods(self, most: int) -> tuple[Floats, Floats, Floats]:
        """Pooled by time, or into equal periods if there are more times than `most`."""
        if len(np.unique(self.times)) <= most:
            return self.pooled(self.times)
        return self.pooled(np.minimum(np.cumsum(self.gaps) * most // 1, most - 1))
