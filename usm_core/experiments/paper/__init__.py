"""The paper's figures, one definition each, for the Paper page and `usm reproduce` alike."""

from concurrent.futures import ThreadPoolExecutor

from ...scenario.parameters import checked
from ...support import machine
from ...support.errors import ScenarioError, quote
from ..simulation import Progress, count_option
from . import (
    ill_posed,
    phase_diagram,
    reduction,
    regular_histograms,
    regular_trajectories,
    scheme_table,
    star_histograms,
    star_trajectories,
    two_agents,
)
from .figure import Figure, Report

FIGURES: dict[str, Figure] = {
    "two-agents": two_agents.FIGURE,
    "reduction": reduction.FIGURE,
    "phase-diagram": phase_diagram.FIGURE,
    "regular-trajectories": regular_trajectories.FIGURE,
    "regular-histograms": regular_histograms.FIGURE,
    "star-trajectories": star_trajectories.FIGURE,
    "star-histograms": star_histograms.FIGURE,
    "schemes": scheme_table.FIGURE,
    "ill-posed": ill_posed.FIGURE,
}
SEED = 1


def name_of(figure: str | int) -> str:
    """The name of a figure given by its name or its number."""
    names = {str(n): name for n, name in enumerate(FIGURES, start=1)} | {
        name: name for name in FIGURES
    }
    if str(figure).lower() not in names:
        raise ScenarioError(
            f"There is no figure {quote(figure)}. Use a number from 1 to {len(FIGURES)}, or one of "
            f"{', '.join(FIGURES)}."
        )
    return names[str(figure).lower()]


def reproduce(
    figure: str | int,
    *,
    seed: int = SEED,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Compute one of the paper's figures, and set its claims beside the numbers.

    Parameters
    ----------
    figure
        A name, or its number from 1 in this list: two-agents, reduction, phase-diagram,
        regular-trajectories, regular-histograms, star-trajectories, star-histograms, schemes,
        ill-posed.
    seed
        Fixes every random draw.
    threads
        How many cores to use; by default all. It changes no number.
    progress
        Called after each task with the tasks done and the tasks in all.

    Returns
    -------
    Report
        The `charts`, their `data`, and the `findings`. `help` on it says more.

    Raises
    ------
    ScenarioError
        If there is no such figure.

    Examples
    --------
    >>> from usm_core import reproduce
    >>> [finding.agrees for finding in reproduce("reduction").findings]
    [True, True, False]
    """
    definition = FIGURES[name_of(figure)]
    seed = checked({"seed": seed}).get("seed", SEED)
    pool = ThreadPoolExecutor(count_option("threads", threads, machine.cores()))
    tasks, parts = definition.tasks(seed), []
    try:
        for part in pool.map(lambda task: task.run(), tasks):
            parts.append(part)
            if progress:
                progress(len(parts), len(tasks))
    finally:
        pool.shutdown(cancel_futures=True)
    return definition.report(tasks, parts, seed)
