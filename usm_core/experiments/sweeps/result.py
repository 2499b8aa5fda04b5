"""SweepResult: the outcomes of a sweep, as tables and as a figure."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ...engines.engine import clip_notices
from ...plots import sweeps
from ...scenario import Scenario
from ...support.arrays import Floats
from ...support.errors import ScenarioError, quote
from .grid import Grid
from .notices import gathered
from .outcomes import OUTCOMES, by_run, clips_by_run, summarise

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False)
class SweepResult:
    """What `sweep` measured in each cell, which is one combination of the varied values.

    Only `sweep` makes one.

    Examples
    --------
    >>> from usm_core import Scenario, sweep
    >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
    >>> len(result.to_frame()), len(result.runs())
    (2, 10)
    """

    _grid: Grid = field(repr=False)
    _tallies: Sequence[Floats] = field(repr=False)
    #: Each cell's, apart from its clips.
    _notices: Sequence[tuple[str, ...]] = field(repr=False)

    @property
    def scenario(self) -> Scenario:
        """The settings that the cells share.

        Returns
        -------
        Scenario
            With the seed and the number of replicas that were used.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> result.scenario.replicas
        5
        """
        return self._grid.base

    @property
    def clips(self) -> int:
        """How often a belief left [0, 1] and was clipped, in all the cells.

        Returns
        -------
        int
            The total over all runs. Only Gaussian integrators clip.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> result.clips
        0
        """
        return sum(map(_clips, self._tallies))

    @property
    def notices(self) -> tuple[str, ...]:
        """What `simulate` would report of the cells, and anything else the reader should know.

        Returns
        -------
        tuple of str
            Each notice once. One that concerns only some cells says which.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> result.notices
        ()
        """
        return gathered(self._grid.keys, self._notices) + clip_notices(self.clips)

    def to_frame(self) -> pd.DataFrame:
        """The outcomes by cell, each averaged over the cell's runs.

        Returns
        -------
        pandas.DataFrame
            A row per cell: the varied parameters, then these columns. Each outcome comes with
            NAME_error, its standard error.

            - runs, no_consensus: the cell's runs, and how many had no consensus by T.
            - mean, variance: of the population's x1, over the second half of all runs.
            - spread: the variance of x1 among speakers in that half. NaN for the sHMF.
            - convention: the share of that half in which one variant has over 0.9.
            - switches: how often a convention is followed by another variant's.
            - consensus_time: when every speaker first gives 0.99 to one variant. A run that
              never does counts as T, so it is a lower bound unless no_consensus is 0.
            - won_1, ..., won_V: the share of runs whose first consensus was on that variant.
            - gap: the largest difference between two groups in a variant's share, over the
              second half. NaN if the network has no groups.
            - half_done, completion: how many changes took a convention down to a half and then
              ended, and the share of them that ended in another convention.
            - clips: how often a belief was clipped, in all the runs.
            - notices: the cell's notices. It is there only if some cell has one.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> result.to_frame()["q"].tolist()
        [0.001, 0.01]
        """
        import pandas as pd

        table = pd.DataFrame([key | summarise(cell, tally) for key, cell, tally in self._cells()])
        for name in ("half_done", "clips"):
            counts = table.pop(name)
            table[name] = counts if counts.hasnans else counts.astype(int)
        notices = [
            " ".join(said + clip_notices(_clips(tally)))
            for said, tally in zip(self._notices, self._tallies, strict=True)
        ]
        return table.assign(notices=notices) if any(notices) else table

    def runs(self) -> pd.DataFrame:
        """The outcomes of each run.

        Returns
        -------
        pandas.DataFrame
            A row per run: the varied parameters, replica, and the outcomes of `to_frame` for that
            run alone, so its variance is over time. Where consensus is false, consensus_time and
            winner are missing.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> result.runs()["replica"].tolist()
        [0, 1, 2, 3, 4, 0, 1, 2, 3, 4]
        """
        import pandas as pd

        parts = [
            pd.DataFrame(key | {"replica": range(len(tally))} | by_run(cell, tally))
            for key, cell, tally in self._cells()
        ]
        table = pd.concat(parts, ignore_index=True)
        table.insert(table.columns.get_loc("consensus_time"), "consensus", table["winner"].notna())
        return table.astype(
            dict.fromkeys(["switches", "consensus_time", "winner", "half_done", "clips"], "Int64")
        )

    def plot(self, outcome: str = "variance") -> Figure:
        """An outcome against the first varied parameter, with a line for each value of the rest.

        Parameters
        ----------
        outcome
            One of variance, spread, convention, switches, consensus_time, won_1, gap and
            completion.

        Returns
        -------
        plotly.graph_objects.Figure
            The outcome with its standard errors.

        Examples
        --------
        >>> from usm_core import Scenario, sweep
        >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01]})
        >>> figure = result.plot("convention")
        """
        from plotly.graph_objects import Figure

        if outcome not in OUTCOMES:
            raise ScenarioError(
                f"outcome must be one of {', '.join(OUTCOMES)}, but is {quote(outcome)}."
            )
        first, *rest = self._grid.vary
        lines: dict[str, list[dict[str, Any]]] = {}
        for row in self.to_frame().to_dict("records"):
            lines.setdefault(", ".join(f"{name} = {row[name]}" for name in rest), []).append(row)
        return Figure(sweeps.of_lines(lines, first, outcome, OUTCOMES[outcome]))

    def _cells(self) -> Iterator[tuple[dict[str, Any], Scenario, Floats]]:
        return zip(self._grid.keys, self._grid.cells, self._tallies, strict=True)


def _clips(tally: Floats) -> int:
    return int(np.nansum(clips_by_run(tally)))
