"""A sweep's folder, which keeps every finished cell so that the sweep can go on after any stop.

sweep.json says which sweep it is, and cells/N.json holds the tallies of cell N. Every file appears
whole or not at all.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

from ... import files
from ...arrays import Floats
from ...errors import ScenarioError
from ...scenario import Scenario, given_json
from ...version import __version__
from .grid import Grid, grid
from .outcomes import new_tally

FORMAT_VERSION = 1


class Folder:
    def __init__(self, path: files.StrPath) -> None:
        self.path = Path(path)
        self.saved = self._read_plan()

    def _read_plan(self) -> Grid | None:
        plan = self.path / "sweep.json"
        if not plan.exists():
            # Hidden files are the operating system's, or a draft from a sweep killed at its start.
            if self.path.is_dir() and any(p.name[0] != "." for p in self.path.iterdir()):
                raise ScenarioError(
                    f"{self.path} holds other files, and no sweep. Choose a new or empty folder."
                )
            return None
        data = files.read_json(plan)
        if not isinstance(data, dict) or not all(
            isinstance(data.get(key), dict) for key in ("scenario", "vary")
        ):
            raise ScenarioError(f"{plan} does not describe a sweep. Choose another folder.")
        files.check_version(plan, data.get("version"), FORMAT_VERSION)
        return grid(Scenario(**data["scenario"]), data["vary"])

    def claim(self, sweep: Grid) -> None:
        """Make this the sweep's folder, unless it is another's."""
        if self.saved is None:
            files.make_folder(self.path)
            self._write("sweep.json", {"scenario": given_json(sweep.base), "vary": sweep.vary})
        elif (list(self.saved.vary), self.saved.cells) != (list(sweep.vary), sweep.cells):
            raise ScenarioError(
                f"{self.path} holds a different sweep: {_difference(self.saved, sweep)}. Nothing "
                "was changed. Choose another folder."
            )
        files.make_folder(self.path / "cells")

    def load(self, number: int, cell: Scenario) -> Floats | None:
        """A finished cell's tallies. A damaged file counts as unfinished."""
        try:
            tally = np.array(files.read_json(self.path / f"cells/{number}.json")["tally"], float)
        except (ValueError, TypeError, LookupError):
            return None
        return tally if tally.shape == new_tally(cell.replicas).shape else None

    def save(self, number: int, tally: Floats) -> None:
        self._write(f"cells/{number}.json", {"tally": tally.tolist()})

    def _write(self, name: str, content: dict[str, Any]) -> None:
        with files.replacing(self.path / name) as stream:
            json.dump({"version": FORMAT_VERSION, "release": __version__, **content}, stream)


def _difference(saved: Grid, asked: Grid) -> str:
    if list(saved.vary.items()) != list(asked.vary.items()):
        return "it varies " + " and ".join(
            f"{name} over {list(v)}" for name, v in saved.vary.items()
        )
    return next(
        f"its {name} is {value!r}, not {getattr(other, name)!r}"
        for one, other in zip(saved.cells, asked.cells, strict=True)
        for name, value in one
        if value != getattr(other, name)
    )
