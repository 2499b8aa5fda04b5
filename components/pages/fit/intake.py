"""Where the counts come from, and how they are read."""

from importlib.resources import files
from typing import Annotated, Any, Literal, get_args

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import Field

from usm_core import ScenarioError
from usm_core.fitting.counts import Preview, read_counts
from usm_core.fitting.options import OPTIONS, Options
from usm_core.support.errors import quote
from usm_core.tables.report import Question, Report
from usm_core.tables.sources import File

from ...controls.chosen_file import ChosenFile
from ...controls.file_options import FileOptions
from ...controls.widgets import attributes, menu_entries, message, rows_table, select
from ...server import admission, limits
from ...server.callbacks import checked
from ...server.messages import Texts
from .messages import Counted, Counts

EXAMPLES = {
    "united-states": "The United States are → is",
    "dont": "do not → don't",
    "i-will": "I shall → I will",
}
_ABOUT_EXAMPLES = "The examples are counted by year in the State of the Union addresses."
#: In a link, in place of an example: a visitor's own counts, which no link can hold.
_OWN = "own"
_MOST_COLUMNS = 60
Role = Literal["time", "count", "against", "total", "share", "variant", "by", "text", "other"]
Roles = Annotated[list[Role], Field(max_length=_MOST_COLUMNS)]
_ROLES = {role: role.capitalize() for role in get_args(Role)} | {"against": "Rival", "by": "Series"}
READING = FileOptions("fit-", OPTIONS)


def layout(parameters: Texts) -> Component:
    example = parameters.get("example", "united-states").lower()
    seed = parameters.get("seed", "1")[:40]
    menu = dmc.Select(
        id="fit-example",
        data=menu_entries(EXAMPLES),
        value=example if example in EXAMPLES else None,
        placeholder="Choose an example",
        allowDeselect=False,
        size="xs",
        **attributes(aria_label="Example"),
    )
    paste = dmc.Textarea(
        id="fit-pasted",
        value="",
        placeholder="year\tdove\tdived\n1900\t4\t31\n1950\t19\t22\n2000\t40\t9",
        autosize=True,
        minRows=4,
        maxRows=10,
        **attributes(aria_label="A table to paste"),
    )
    seed_box = dmc.TextInput(id="fit-seed", value=seed, debounce=True, size="xs")
    seed_field = html.Div(
        [html.Label(["seed", html.Small("Fixes the bootstrap.")], htmlFor="fit-seed"), seed_box]
    )
    parts = [
        html.H2("Drift or selection?"),
        html.P(
            "Give counts of two rival words over time: counts and totals, a column for each word, "
            "or a row for each token.",
            className="caption",
        ),
        html.Div(
            [menu, html.Button("Choose a file…", id="fit-choose", className="button")],
            className="actions",
        ),
        html.P(_ABOUT_EXAMPLES, className="note"),
        html.Details(
            [
                html.Summary("Paste a table"),
                paste,
                html.Button("Fit these counts", id="fit-paste", className="button"),
            ]
        ),
        message("fit"),
        html.Div(id="fit-answers", className="actions"),
        html.Details(
            [
                html.Summary("How it was read"),
                html.Div(id="fit-preview"),
                html.P(id="fit-notices", className="note"),
                html.Details(
                    [
                        html.Summary("All options"),
                        READING.fields(),
                        html.Div(seed_field, className="file-options"),
                    ]
                ),
                html.P(_limits_in_words(), className="note"),
            ],
            id="fit-reading",
        ),
        dcc.Store("fit-source", data=example[:40]),
        dcc.Store("fit-roles", data=[]),
        *map(dcc.Store, ["counts-file", "address-query"]),
        READING.store(),
    ]
    return html.Section(parts, id="fit-intake", className="card")


def _limits_in_words() -> str:
    most = limits.COUNTS_FILE
    return (
        f"CSV, text or .xlsx of up to {most.file_bytes // 10**6} MB and {most.rows:,} rows, with "
        f"up to {most.series} series, {most.points:,} counts in each and "
        f"{most.all_points:,} in all."
    )


@callback(
    Output("fit-counts", "data"),
    Output("fit-message", "children"),
    Output("fit-source", "data"),
    Input("fit-example", "value"),
    Input("counts-file", "data"),
    Input("fit-paste", "n_clicks"),
    Input("fit-seed", "value"),
    READING.inputs,
    State("fit-pasted", "value"),
    State("fit-source", "data"),
)
@checked(admission.SLOW)
def read_table(
    example: str | None,
    chosen: ChosenFile | None,
    _: Any,
    seed: str,
    options: Texts,
    pasted: str,
    source: str,
) -> tuple[Counts | None, str, str]:
    """`source` is an example's name, file or pasted."""
    sources = {"fit-example": example, "counts-file": "file", "fit-paste": "pasted"}
    given = READING.given(options)
    if new := sources.get(str(ctx.triggered_id)):
        # One table's options are no guide to the next.
        READING.set(dict.fromkeys(given, ""))
        set_props("fit-example", {"value": new if new in EXAMPLES else None})
        source, given = new, {}
    shown, report, counts, problem, buttons = Preview(), Report(), None, "", READING.buttons([])
    try:
        if not (seed.strip().isascii() and seed.strip().isdigit() and len(seed) < 20):
            raise ScenarioError(f"The seed must be a whole number, but is {quote(seed)}.")
        file = _file(source, chosen, pasted)
        report.notices += [_ABOUT_EXAMPLES] * (source in EXAMPLES)
        series = read_counts(file, Options(**given), limits.COUNTS_FILE, report, shown)
        notices = list(report.sentences())[:100]
        counts = Counts(series=list(map(Counted.of, series)), seed=seed.strip(), notices=notices)
    except Question as question:
        problem, buttons = question.doubt, READING.buttons(question.answers)
    except ScenarioError as error:
        problem = str(error)
    set_props("fit-answers", {"children": buttons})
    set_props("fit-preview", {"children": _preview(shown)})
    set_props("fit-notices", {"children": " ".join(report.sentences())})
    if problem or source not in EXAMPLES:
        set_props("fit-reading", {"open": True})
    if counts:
        # As an output, this store would make other pages' own wait for a callback that never runs.
        query = f"example={source if source in EXAMPLES else _OWN}&seed={counts.seed}"
        set_props("address-query", {"data": query})
    return counts, problem, source


def _file(source: str, chosen: ChosenFile | None, pasted: str) -> File:
    if source in EXAMPLES:
        return File(source, (files("usm_core.fitting") / f"examples/{source}.csv").read_bytes())
    if source == "file" and chosen:
        return chosen.file()
    if source == "pasted":
        if not pasted.strip():
            raise ScenarioError("Paste a table into the box first.")
        return File("", pasted.encode(errors="replace"), {"encoding": "utf-8"})
    if source == _OWN:
        raise ScenarioError("A link cannot hold your own counts. Choose their file, or paste them.")
    raise ScenarioError(f"There is no example {quote(source)}. Use {', '.join(EXAMPLES)}.")


def _preview(shown: Preview) -> list[Component]:
    width = min(_MOST_COLUMNS, max(map(len, [shown.header, *shown.rows])))
    taken = {c: role for role, places in vars(shown.roles).items() for c in places}
    roles = [taken.get(c, "other") for c in range(width)]
    set_props("fit-roles", {"data": roles})
    menus = [
        select({"type": "fit-role", "place": c}, f"Role of column {c + 1}", _ROLES, value=role)
        for c, role in enumerate(roles)
    ]
    return [rows_table(shown.header, shown.rows, width, menus)] if shown.rows else []


@callback(
    Input({"type": "fit-role", "place": ALL}, "value"),
    State("fit-roles", "data"),
    prevent_initial_call=True,
)
@checked()
def choose_count_role(roles: Roles, before: Roles) -> None:
    changed = [c for c, pair in enumerate(zip(roles, before, strict=False)) if len(set(pair)) > 1]
    if len(roles) != len(before) or not changed:
        raise PreventUpdate
    place, new = changed[0], roles[changed[0]]
    # Several columns can be rivals, or name a series. Any other role moves.
    displaced = {"count": "share", "share": "count", "total": "against", "against": "total"}
    moved = {displaced.get(new), None if new in ("against", "by") else new}
    roles = ["other" if role in moved and c != place else role for c, role in enumerate(roles)]
    options = {
        name: ",".join(str(c + 1) for c, role in enumerate(roles) if role == name)
        for name in _ROLES
    }
    if "variant" in roles and new != "variant":
        # Its rivals are variants, and not columns.
        del options["against"]
    else:
        options["form"] = ""
    optional = ["by", "text", *["count"] * ("variant" in roles and new != "variant")]
    READING.set(options | {name: options[name] or "no" for name in optional})
