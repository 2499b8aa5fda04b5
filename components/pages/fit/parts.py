"""A fit's numbers as components."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import urlencode

from dash import html
from dash.development.base_component import Component

from usm_core import ScenarioError
from usm_core.fitting import wording
from usm_core.fitting.findings import Finding
from usm_core.fitting.population import population_for, with_likeliest_seed
from usm_core.fitting.series import Series
from usm_core.scenario.spelling import spell
from usm_core.support.arrays import Floats

from ...controls.glossary import explained, term
from ...controls.widgets import attributes

_OUTCOMES = {"selection": "Selection", "weak": "Drift is enough", "unclear": "Cannot tell"}
_DRAWN_POINTS = 40


def numbers(found: Finding, count: int) -> list[Component]:
    """An interval is shown only once the bootstrap has said how wide it must be."""
    if found.selection is None:
        return []
    is_tested = found.p is not None
    p = wording.p_value(found.p, found.draws) or "…"
    if count > 1 and found.p_corrected is not None:
        p += f", corrected {found.p_corrected:.2g}"
    entries: list[tuple[list[Any], str]] = [
        (
            [term("selection", "Selection"), " in a year, or your unit"],
            wording.selection(found, is_tested),
        ),
        ([term("effective size", "Effective size")], wording.effective_size(found, is_tested)),
        ([term("overdispersion", "Overdispersion")], wording.number(found.overdispersion or 0)),
        (["p, by the ", term("bootstrap", "bootstrap")], p),
    ]
    tokens = f"From {found.tokens:,} tokens in {found.points:,} counts."
    return [
        html.Dl([html.Div([html.Dt(name), html.Dd(text)]) for name, text in entries]),
        html.P(tokens + " Ranges are 95% intervals." * is_tested, className="note"),
    ]


def simulate(series: Series, found: Finding, course: Floats, seed: int) -> list[Component]:
    try:
        query = simulation_query(series, found, course, seed)
    except ScenarioError:
        return [html.P("No population on the Explore page is so extreme.", className="note")]
    note = "Many populations fit alike. This opens one of them, in a new tab."
    if found.outcome != "selection":
        note += " It has the likeliest selection, which the counts do not establish."
    return [
        # In this tab, going back would lose a visitor's own table.
        html.A("Simulate this", href=f"./?{query}", target="_blank", className="button primary"),
        html.Span(note, className="note"),
    ]


def simulation_query(series: Series, found: Finding, course: Floats, seed: int) -> str:
    scenario, pace = population_for(series, found, course[0, 1], seed)
    scenario = with_likeliest_seed(scenario, course) if found.outcome else scenario
    times, counts, totals = series.in_periods(_DRAWN_POINTS)
    digits = 1 if series.span > 20 else 6
    data = (
        f"{round(t, digits):.12g}:{share:.3g}"
        for t, share in zip(times, counts / totals, strict=True)
    )
    given = {name: spell(value) for name, value in scenario.__repr_args__() if name}
    # The dashboard's usual words would be wrong for these counts.
    given.setdefault("variants", "the variant,the rest")
    view = {
        "until": scenario.T,
        "years": f"{series.times[0]:.12g}:{pace:.6g}",
        "data": ",".join(data),
    }
    return urlencode(given | {"replicas": 100, "panels": "trajectory,network"} | view, safe=",:")


def increments(tests: Sequence[dict[str, Any]]) -> list[Component]:
    rows = [
        [t["binning"], f"{t['bins']:,}", *("none" if t[k] is None else f"{t[k]:.2g}" for k in "tp")]
        for t in tests
    ]
    note = "This is the usual test in the literature. Its p depends on how the times are binned."
    return [
        _table("Increment tests", ["Binning", "Bins", "t", "p"], rows),
        html.P(note, className="note"),
    ]


def table(findings: Sequence[Finding], tests: Sequence[list[dict[str, Any]]]) -> list[Component]:
    header = [
        "Series",
        "Verdict",
        "Selection (95%)",
        "Effective size",
        "p",
        "Corrected",
        "Increment test's p",
    ]
    rows = [
        [
            label,
            _OUTCOMES.get(f.outcome, f.verdict or "…") + ", borderline" * f.borderline,
            wording.selection(f, f.p is not None),
            wording.effective_size(f, f.p is not None),
            wording.p_value(f.p, f.draws),
            "" if f.p_corrected is None else f"{f.p_corrected:.2g}",
            wording.increments(own),
        ]
        for f, label, own in zip(findings, wording.labels(findings), tests, strict=True)
    ]
    note = (
        "The corrected p allows for the number of series, so that at most 5% of the findings of "
        "selection are expected to be false. The intervals are not corrected."
    )
    return [_table("All series", header, rows), html.P(explained(note), className="note")]


def _table(name: str, header: list[str], rows: list[list[str]]) -> Component:
    body = html.Tbody([html.Tr([html.Td(cell, title=cell) for cell in row]) for row in rows])
    whole = html.Table([html.Thead(html.Tr(list(map(html.Th, header)))), body])
    return html.Div(
        whole, className="rows", role="region", tabIndex=0, **attributes(aria_label=name)
    )
