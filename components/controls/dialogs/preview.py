"""A table of ties' first rows, with each column's role.

A menu only sets the dialog's reading options, and the file is then read again.
"""

from typing import Annotated, Literal

from dash import ALL, Input, State, callback, dcc, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate
from pydantic import Field

from usm_core.networks.readers.grid import numbered
from usm_core.networks.readers.options import OPTIONS
from usm_core.networks.readers.plan import Plan, Preview

from ...server.callbacks import checked
from ..file_options import FileOptions
from ..widgets import rows_table, select

READING = FileOptions("", OPTIONS)
MOST_COLUMNS = 60
Role = Literal["source", "target", "weight", "other"]
Roles = Annotated[list[Role], Field(max_length=MOST_COLUMNS)]
_ROLES = {"source": "Who", "target": "With whom", "weight": "Weight", "other": "Other"}


def stores() -> list[Component]:
    return [
        dcc.Store("read-again"),
        dcc.Store("column-roles", data=[]),
        READING.store(),
    ]


def table(preview: Preview) -> list[Component]:
    width = min(MOST_COLUMNS, max(map(len, [preview.header, *preview.rows])))
    roles = [] if preview.is_matrix else [_role(preview.plan, c) for c in range(width)]
    set_props("column-roles", {"data": roles})
    menus = [
        select({"type": "column-role", "place": c}, f"Role of column {c + 1}", _ROLES, value=role)
        for c, role in enumerate(roles)
    ]
    return [rows_table(preview.header, preview.rows, width, menus)] if preview.rows else []


def _role(plan: Plan | None, place: int) -> Role:
    if not plan:
        return "other"
    if place in plan.targets:
        return "target"
    return "source" if place == plan.source else "weight" if place == plan.weight else "other"


@callback(
    Input({"type": "column-role", "place": ALL}, "value"),
    State("column-roles", "data"),
    prevent_initial_call=True,
)
@checked()
def choose_role(roles: Roles, before: Roles) -> None:
    changed = [c for c, pair in enumerate(zip(roles, before, strict=False)) if len(set(pair)) > 1]
    if len(roles) != len(before) or not changed:
        raise PreventUpdate
    place = changed[0]
    # Only one column can say who, or be the weight. It swaps roles with the last one.
    for other, role in enumerate(roles):
        if other != place and role == roles[place] and role in ("source", "weight"):
            roles[other] = before[place]
            set_props({"type": "column-role", "place": other}, {"value": before[place]})
    set_props("column-roles", {"data": roles})
    source, targets, weight = (
        [c for c, role in enumerate(roles) if role == wanted]
        for wanted in ("source", "target", "weight")
    )
    if not (source and targets):
        set_props("open-message", {"children": "Choose a column for Who, and one for With whom."})
        set_props("open-summary", {"children": []})
        set_props("open-use", {"disabled": True})
        return
    columns = numbered(*source, *targets, *weight * (len(targets) == 1))
    READING.set({"format": "lists" if targets[1:] else "edges", "columns": columns})
    # The options may be what they were before a role was left out.
    set_props("read-again", {"data": str(roles) + str(before)})
