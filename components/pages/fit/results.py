"""The fit, worked out step by step, and what it shows."""

import io
import json
import time
from functools import partial
from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from usm_core import ScenarioError
from usm_core.fitting.findings import findings_of
from usm_core.fitting.jobs import Fitting
from usm_core.fitting.result import as_json, as_table, course_of, increments_of, result_of
from usm_core.plots import fits
from usm_core.support import files

from ...controls.glossary import explained
from ...controls.widgets import (
    attributes,
    button,
    card,
    figure_of,
    graph,
    menu_entries,
    select,
    stepper,
)
from ...server import admission
from ...server.callbacks import checked
from . import parts
from .messages import Counts, Progress, fitting_of

STEP_SECONDS = 0.3
_CAVEAT = (
    "Selection here is any steady bias, and a change of genre or of spelling would look the same. "
    "Drift is the only other explanation that is tried."
)


def layout() -> Component:
    tools = [
        html.Progress(id="fit-progress", **attributes(aria_label="Progress of the fit")),
        select("fit-series", "Series", {}, w=170),
        button("fit-csv", "CSV", "download", "Save the results of all series as CSV"),
        button("fit-json", "JSON", "download", "Save the results of all series as JSON"),
    ]
    one = [
        html.P(id="fit-verdict", role="status"),
        graph(
            "fit-chart", "The counts over time, under their smoothed share", title="Fitted series"
        ),
        html.Div(id="fit-numbers"),
        html.Div(id="fit-simulate", className="actions"),
        html.Details(
            [
                html.Summary("The frequency increment test, for comparison"),
                html.Div(id="fit-increments"),
            ]
        ),
        html.P(explained(_CAVEAT), className="note"),
    ]
    many = [
        graph("fit-forest", "Each series' selection with its interval", title="Forest plot"),
        html.Div(id="fit-table"),
    ]
    stores = [
        *map(dcc.Store, ["fit-counts", "fit-job", "fit-stage"]),
        stepper("fit-step"),
        dcc.Download(id="fit-download"),
    ]
    cards = [
        card("The fit", *one, tools=tools, id="fit-one"),
        card("All series", *many, id="fit-many", hidden=True),
    ]
    return html.Div([html.Div(cards, id="fit-results", hidden=True), *stores])


@callback(
    Output("fit-job", "data"),
    Output("fit-step", "max_intervals"),
    Input("fit-counts", "data"),
    Input("fit-step", "n_intervals"),
    State("fit-job", "data"),
    State("fit-stage", "data"),
    prevent_initial_call=True,
)
@checked(admission.BULK, cached=True)
def work_on_fit(
    counts: Counts | None, step: int, before: Progress | None, stage: Any
) -> tuple[Progress | None, int]:
    """One step, which asks for the next."""
    set_props("fit-results", {"hidden": not counts})
    if not counts:
        return before, step
    fitting, key = fitting_of(counts, before), counts.key
    _step(fitting)
    is_over, (done, total), is_many = not fitting.jobs(), fitting.progress(), len(counts.series) > 1
    if not before or before.key != key:
        names = {str(n): series.name[:60] for n, series in enumerate(counts.series)}
        first = next(
            (str(n) for n, series in enumerate(fitting.series) if not series.obstacle), "0"
        )
        shown = {"display": "block" if is_many else "none"}
        set_props("fit-series", {"data": menu_entries(names), "value": first, "style": shown})
        set_props("fit-many", {"hidden": not is_many})
    set_props("fit-progress", {"value": str(done), "max": max(total, 1), "hidden": is_over})
    for id in ("fit-csv", "fit-json"):
        set_props(id, {"disabled": not is_over})
    # The figures are drawn again only when there is news in them.
    estimated = sum(map(bool, fitting.estimates))
    if (now := [key, estimated, len(fitting.p_values()) // 5, is_over]) != stage:
        set_props("fit-stage", {"data": now})
    return Progress.of(fitting, key), step + (not is_over)


def _step(fitting: Fitting) -> None:
    """It ends with the estimates at the latest, so that they show first."""
    deadline, jobs = time.monotonic() + STEP_SECONDS, fitting.jobs()
    while jobs and time.monotonic() < deadline:
        cores = admission.cores_for_bulk()
        now, jobs = jobs[:cores], jobs[cores:]
        results = admission.side_by_side([partial(fitting.run, job) for job in now])
        for job, result in zip(now, results, strict=True):
            fitting.take(job, result)


@callback(
    figure_of("fit-chart"),
    Output("fit-verdict", "children"),
    Output("fit-numbers", "children"),
    Output("fit-simulate", "children"),
    Output("fit-increments", "children"),
    figure_of("fit-forest"),
    Output("fit-table", "children"),
    Input("fit-stage", "data"),
    Input("fit-series", "value"),
    State("fit-counts", "data"),
    State("fit-job", "data"),
    prevent_initial_call=True,
)
@checked(admission.SLOW, cached=True)
def show_fit(
    _: Any, chosen: str | None, counts: Counts | None, progress: Progress | None
) -> tuple[Any, ...]:
    if not counts:
        raise PreventUpdate
    fitting = fitting_of(counts, progress)
    n = next((n for n in range(len(fitting.series)) if str(n) == chosen), 0)
    findings, series, course = findings_of(fitting), fitting.series[n], course_of(fitting, n)
    many: tuple[Any, Any] = no_update, no_update
    if len(findings) > 1:
        tests = [
            increments_of(fitting, each) if findings[each].outcome else []
            for each in range(len(findings))
        ]
        many = fits.forest(findings), parts.table(findings, tests)
        set_props("fit-forest", {"style": {"height": f"{90 + 17 * len(findings)}px"}})
    return (
        fits.of_series(series, course),
        findings[n].verdict or "Testing it against drift…",
        parts.numbers(findings[n], len(findings)),
        [] if course is None else parts.simulate(series, findings[n], course, fitting.seed),
        parts.increments(increments_of(fitting, n)),
        *many,
    )


@callback(
    Output("fit-download", "data"),
    Input("fit-csv", "n_clicks"),
    Input("fit-json", "n_clicks"),
    State("fit-counts", "data"),
    State("fit-job", "data"),
    prevent_initial_call=True,
)
@checked(admission.SLOW)
def send_fit(_csv: Any, _json: Any, counts: Counts, progress: Progress) -> dict[str, str]:
    if (fitting := fitting_of(counts, progress)).jobs():
        raise ScenarioError("The fit has not finished yet.")
    result = result_of(fitting, counts.notices)
    if ctx.triggered_id == "fit-json":
        # Smoothing many series would hold the server too long. Export has each one's course.
        content = as_json(result, has_courses=len(counts.series) <= 5)
        return {"content": json.dumps(content, indent=1), "filename": "fit.json"}
    # The mark makes Excel read the names as UTF-8.
    (text := io.StringIO()).write("\ufeff")
    files.write_table(as_table(result), text)
    return {"content": text.getvalue(), "filename": "fit.csv"}
