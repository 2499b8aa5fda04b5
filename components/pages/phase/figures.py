"""A plan's figure, with what has been measured so far."""

from typing import Any, NamedTuple

from usm_core.plots import sweeps
from usm_core.plots.style import Spec
from usm_core.theory.closed_forms import noise_strength

from ...server import links
from .measuring import Estimate, Progress, Summary
from .plans import Cell, Plan

_WHY_NONE = {
    "spread": "this engine has no speakers",
    "gap": "no groups are followed",
    "completion": "no change got halfway and ended",
}


class _Point(NamedTuple):
    cell: Cell
    estimate: Estimate
    #: The counts that `plots.sweeps` reads, or None if the cell is not measured yet.
    counts: dict[str, Any] | None


def figure(plan: Plan, progress: Progress, outcome: str) -> Spec:
    points = [_point(*each, outcome) for each in zip(plan.cells, progress.summaries, strict=True)]
    # In reading order from the bottom left, so that the Up key moves up the map.
    points.sort(key=lambda point: (point.cell.row, point.cell.column))
    texts = [_text(point, outcome) for point in points]
    empty = plan.figures[outcome]
    if progress.survey.vary:
        data = _sweep_traces(empty["data"], points, texts, outcome)
    else:
        data = _map_traces(empty["data"], points, texts, plan, progress)
    meta = {
        "points": [
            {"text": text, "query": _query(point.cell)}
            for point, text in zip(points, texts, strict=True)
        ],
        "columns": 1 if progress.survey.vary else points[-1].cell.column + 1,
        "table": _table(points, outcome),
    }
    return {"data": data, "layout": empty["layout"] | {"meta": meta}}


def _point(cell: Cell, summary: Summary | None, outcome: str) -> _Point:
    if not summary:
        return _Point(cell, Estimate(), None)
    counts = {
        "runs": cell.scenario.replicas,
        "no_consensus": summary.no_consensus,
        "clips": int(summary.clips),
    }
    return _Point(cell, summary.outcomes.get(outcome, Estimate()), counts)


def _text(point: _Point, outcome: str) -> str:
    scenario, (_, estimate, counts) = point.cell.scenario, point
    q = "" if scenario.q is None else f", q = {scenario.q:g}"
    where = f"N = {scenario.N:,}, λ = {scenario.lam:g}{q}, T = {scenario.T:,}"
    if not counts:
        return f"{where}<br>not measured yet"
    value, error = estimate.value, estimate.error
    digits, error_digits = (".1%", ".1%") if outcome in sweeps.SHARES else (".4g", ".2g")
    number = _WHY_NONE.get(outcome, "") if value is None else f"{value:{digits}}"
    number += "" if error is None else f" ± {error:{error_digits}}"
    return f"{where}<br><b>{number}</b><br>{sweeps.remark(counts)}"


def _query(cell: Cell) -> str:
    """The cell in Explore."""
    return links.to_query(cell.scenario.replace(replicas=links.DEFAULTS["replicas"]))


def _table(points: list[_Point], outcome: str) -> list[list[Any]]:
    header = [*points[0].cell.where, outcome, f"{outcome}_error", "no_consensus"]
    return [header] + [
        [*cell.where.values(), estimate.value, estimate.error, counts and counts["no_consensus"]]
        for cell, estimate, counts in points
    ]


def _map_traces(
    empty: list[Spec], points: list[_Point], texts: list[str], plan: Plan, progress: Progress
) -> list[Spec]:
    heat, *curves = empty
    columns = points[-1].cell.column + 1

    def in_rows(values: list[Any]) -> list[list[Any]]:
        return [values[first : first + columns] for first in range(0, len(values), columns)]

    heat = heat | {
        "z": in_rows([point.estimate.value for point in points]),
        "text": in_rows(texts),
        "customdata": in_rows(list(range(len(points)))),
        "hoverongaps": True,
    }
    r = [noise_strength(scenario) for scenario in plan.boundary][: len(progress.boundary)]
    own = {"x": r, "y": progress.boundary}
    return [heat, *(curve | own if "own" in curve.get("meta", {}) else curve for curve in curves)]


def _sweep_traces(
    empty: list[Spec], points: list[_Point], texts: list[str], outcome: str
) -> list[Spec]:
    measured, exact = empty
    symbols = [sweeps.symbol(p.counts, outcome) if p.counts else "circle" for p in points]
    measured = measured | {
        "y": [point.estimate.value for point in points],
        "error_y": {"array": [point.estimate.error for point in points], "thickness": 1.5},
        "marker": measured["marker"] | {"symbol": symbols},
        "text": texts,
        "customdata": list(range(len(points))),
        "hovertemplate": "%{text}<extra></extra>",
    }
    known = [point.estimate.exact for point in points]
    return [measured, exact | {"y": known}] if any(y is not None for y in known) else [measured]
