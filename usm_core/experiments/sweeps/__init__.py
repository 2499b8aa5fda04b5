"""Sweeps: outcomes over a grid of parameters."""

from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from itertools import islice
from typing import Any

import numpy as np

from ... import files, machine
from ...arrays import Floats
from ...errors import ScenarioError
from ...scenario import Scenario, seeded
from ...simulation import Progress, count_option
from ..ensembles import blocks
from . import workers
from .folder import Folder
from .grid import Grid, grid
from .outcomes import new_tally
from .result import SweepResult

__all__ = ["SweepResult", "sweep"]

DEFAULT_REPLICAS = 100
TASK_SECONDS = 0.5
#: Bytes for each run: its tally, and its row in the table and in the file.
BYTES_PER_RUN = 500


def sweep(
    scenario: Scenario,
    vary: Mapping[str, Iterable[Any]],
    *,
    out: files.StrPath | None = None,
    scheduler: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Run a scenario for every combination of some parameters' values, and measure the outcomes.

    Every cell has the scenario's seed, so its runs are those of `simulate`. A scenario that does
    not set `replicas` gets 100.

    Parameters
    ----------
    vary
        The values of each parameter to vary.
    out
        A folder that keeps each finished cell, and receives results.csv and runs.csv. The same
        sweep goes on from what it finds there; any other is refused.
    scheduler
        The address of a Dask scheduler, to use in place of local cores. The numbers are the same.
    threads
        How many local cores to use; by default all.
    progress
        Called now and then with the runs done and the runs in all.

    Examples
    --------
    >>> result = sweep(Scenario(T=100, replicas=5, seed=1), {"q": [0.001, 0.01], "N": [10, 20]})
    >>> result.to_frame()[["q", "N", "runs"]].to_numpy().tolist()[:2]
    [[0.001, 10.0, 5.0], [0.001, 20.0, 5.0]]
    """
    threads = count_option("threads", threads, machine.cores())
    folder = None if out is None else Folder(out)
    if "replicas" not in scenario.model_fields_set:
        scenario = scenario.replace(replicas=DEFAULT_REPLICAS)
    if scenario.seed is None and folder and folder.saved:
        scenario = scenario.replace(seed=folder.saved.base.seed)
    plan = grid(seeded(scenario), vary)
    _check_memory(plan)

    tallies: dict[int, Floats] = {}
    with workers.cluster(scheduler) if scheduler else workers.local(threads) as (submit, room):
        if folder:
            # What only an engine can object to usually shows in the first cell.
            workers.engine_of(plan.cells[0])
            folder.claim(plan)
            loaded = {n: folder.load(n, cell) for n, cell in enumerate(plan.cells)}
            tallies = {n: tally for n, tally in loaded.items() if tally is not None}
        for number, tally in _compute(plan, set(tallies), submit, room, progress):
            tallies[number] = tally
            if folder:
                folder.save(number, tally)

    result = SweepResult(plan, [tallies[n] for n in range(len(plan.cells))])
    if folder:
        for name, table in {"runs.csv": result.runs(), "results.csv": result.to_frame()}.items():
            with files.replacing(folder.path / name) as stream:
                files.write_table(table, stream)
    return result


def _check_memory(plan: Grid) -> None:
    runs = sum(cell.replicas for cell in plan.cells)
    if runs > (most := machine.memory() // 2 // BYTES_PER_RUN):
        raise ScenarioError(
            f"This sweep has {runs:,} runs, and this machine's memory has room for the results of "
            f"{most:,}. Use fewer replicas or cells."
        )


def _compute(
    plan: Grid, finished: set[int], submit: workers.Submit, room: int, progress: Progress | None
) -> Iterator[tuple[int, Floats]]:
    """Yields each remaining cell's number and tallies as soon as all its runs are in."""
    cells = plan.cells
    missing = {n: cell.replicas for n, cell in enumerate(cells) if n not in finished}
    total = sum(cell.replicas for cell in cells)
    done = total - sum(missing.values())
    tallies = {n: new_tally(count) for n, count in missing.items()}
    tasks = (
        (n, replicas)
        for n in missing
        for replicas in blocks(TASK_SECONDS, workers.engine_of(cells[n]))
    )
    running: dict[Future[Floats], tuple[int, range]] = {}
    while True:
        for n, replicas in islice(tasks, room - len(running)):
            running[submit(cells[n], replicas)] = n, replicas
        if progress:
            progress(done, total)
        if not running:
            return
        for future in wait(running, 0.2, FIRST_COMPLETED).done:
            n, replicas = running.pop(future)
            try:
                tallies[n][np.array(replicas)] = future.result()
            except CancelledError:
                raise ScenarioError(
                    "The scheduler went away. Run the sweep again to go on."
                ) from None
            done += len(replicas)
            missing[n] -= len(replicas)
            if not missing[n]:
                yield n, tallies.pop(n)
