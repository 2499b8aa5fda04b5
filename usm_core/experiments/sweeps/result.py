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
    """What `sweep` measured. The columns are described in docs/research/sweeps.md."""

    _grid: Grid = field(repr=False)
    _tallies: Sequence[Floats] = field(repr=False)
    #: Each cell's, apart from its clips.
    _notices: Sequence[tuple[str, ...]] = field(repr=False)

    @property
    def scenario(self) -> Scenario:
        """What was varied, with the seed that was used."""
        return self._grid.base

    @property
    def clips(self) -> int:
        """How often a belief left [0, 1] and was clipped, in all the cells."""
        return sum(map(_clips, self._tallies))

    @property
    def notices(self) -> tuple[str, ...]:
        """What `simulate` would report of the cells, and anything else the reader should know."""
        return gathered(self._grid.keys, self._notices) + clip_notices(self.clips)

    def to_frame(self) -> pd.DataFrame:
        """A row per cell: the varied parameters, then each outcome and its standard error.

        If any cell has notices, the last column holds them.
        """
        import pandas as pd

        table = pd.DataFrame([key | summarise(cell, tally) for key, cell, tally in self._cells()])
        clips = table.pop("clips")
        table["clips"] = clips if clips.hasnans else clips.astype(int)
        notices = [
            " ".join(said + clip_notices(_clips(tally)))
            for said, tally in zip(self._notices, self._tallies, strict=True)
        ]
        return table.assign(notices=notices) if any(notices) else table

    def runs(self) -> pd.DataFrame:
        """A row per run. One that never reached consensus says so, and has no time or winner."""
        import pandas as pd

        parts = [
            pd.DataFrame(key | {"replica": range(len(tally))} | by_run(cell, tally))
            for key, cell, tally in self._cells()
        ]
        table = pd.concat(parts, ignore_index=True)
        table.insert(table.columns.get_loc("consensus_time"), "consensus", table["winner"].notna())
        return table.astype(
            dict.fromkeys(["switches", "consensus_time", "winner", "clips"], "Int64")
        )

    def plot(self, outcome: str = "variance") -> Figure:
        """An outcome against the first varied parameter, with a line for each value of the rest."""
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
