"""SweepResult: the outcomes of a sweep, as tables and as a figure."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...arrays import Floats
from ...errors import ScenarioError, quote
from ...plots import sweeps
from ...scenario import Scenario
from ...spelling import spell
from .grid import Grid
from .outcomes import OUTCOMES, by_run, summarise

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False)
class SweepResult:
    """What `sweep` measured. The columns are described in docs/sweeps.md."""

    _grid: Grid = field(repr=False)
    _tallies: Sequence[Floats] = field(repr=False)

    @property
    def scenario(self) -> Scenario:
        """What was varied, with the seed that was used."""
        return self._grid.base

    def to_frame(self) -> pd.DataFrame:
        """A row per cell: the varied parameters, then each outcome and its standard error."""
        import pandas as pd

        cells = zip(self._grid.cells, self._tallies, strict=True)
        return pd.DataFrame([self._keys(cell) | summarise(cell, tally) for cell, tally in cells])

    def runs(self) -> pd.DataFrame:
        """A row per run. One that never reached consensus says so, and has no time or winner."""
        import pandas as pd

        parts = [
            pd.DataFrame(self._keys(cell) | {"replica": range(len(tally))} | by_run(cell, tally))
            for cell, tally in zip(self._grid.cells, self._tallies, strict=True)
        ]
        table = pd.concat(parts, ignore_index=True)
        table.insert(table.columns.get_loc("consensus_time"), "consensus", table["winner"].notna())
        return table.astype(dict.fromkeys(["switches", "consensus_time", "winner"], "Int64"))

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

    def _keys(self, cell: Scenario) -> dict[str, Any]:
        values = {name: getattr(cell, name) for name in self._grid.vary}
        return {name: spell(v) if isinstance(v, tuple) else v for name, v in values.items()}
