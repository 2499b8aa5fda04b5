"""Rows in which one member names several: survey nominations and adjacency lists."""

import re
from dataclasses import replace

from ...support.errors import quote
from ...tables.cells import is_missing, number
from ...tables.report import Answer, Question
from ..ties import fault
from . import ends, headings
from .grid import Grid
from .options import SEPARATORS, Options
from .plan import Plan
from .values import node_id

_NOBODY = {"nobody", "no one", "noone", "no-one", "none", "nil", "--", "–", "—"}
#: Codes that surveys often use for no answer.
_CODE = re.compile(r"0|9{2,}|9+[78]|8{2,}|7{2,}")


def plan_for(grid: Grid, options: Options) -> Plan | None:
    """None if the table is not one of lists, and nobody said that it was."""
    is_chosen = options.format == "lists"
    if is_chosen and options.columns:
        source, *targets = grid.chosen(options.columns)
        if not targets:
            raise fault("For lists, columns must be the one who names, and then whom.")
        return of_columns(grid, source, targets)
    found = _nominations(grid) if grid.header and not headings.named_ends(grid.header) else None
    if not found and (is_chosen or _is_adjacency_list(grid)):
        first = grid.places[0]
        return Plan(first, tuple(grid.places[1:] or [first + 1]), is_open=True, is_list=True)
    return found


def of_columns(grid: Grid, source: int, targets: list[int]) -> Plan:
    """The other columns describe the respondent, if she has only one row."""
    others = [c for c in grid.places if c not in (source, *targets) and grid.heading(c)]
    traits = {c: grid.heading(c) for c in others if grid.is_key(source)}
    return Plan(source, tuple(targets), is_list=True, traits=traits)


def _share_known(grid: Grid, source: int, places: list[int]) -> float:
    """The share of the names in these columns that have a row of their own."""
    named = set().union(*(grid.cells(c) for c in places))
    return len(named & grid.names[source]) / max(1, len(named))


def _nominations(grid: Grid) -> Plan | None:
    found: list[tuple[Plan, bool]] = []
    for stem, places in headings.series(grid.header).items():
        if places := [c for c in places if c in grid.places]:
            found += filter(None, [_of_series(grid, stem, places)])
    sure = [plan for plan, is_sure in found if is_sure]
    if len(sure) == 1:
        return sure[0]
    if not found:
        return _by_shared_names(grid)
    plans = sure or [plan for plan, _ in found]
    answers = [ends.list_answer(grid, plan.source, *plan.targets) for plan in plans[:5]]
    if len(plans) == 1 and len(plans[0].targets) == 2:
        answers.append(ends.answer(grid, *plans[0].targets))
    doubt = "Several questions name people." if sure else "These columns may be nominations."
    raise Question(doubt, *answers, line=grid.line)


def _of_series(grid: Grid, stem: str, places: list[int]) -> tuple[Plan, bool] | None:
    """The plan if these numbered columns may be nominations, and whether they surely are."""
    is_relation, is_text = headings.says(stem, headings.RELATIONS), places[0] not in grid.numeric
    others = [c for c in grid.places if c not in places and headings.plain(grid.heading(c))]
    if not others:
        return None

    def fitness(c: int) -> tuple[bool, bool, float]:
        share = _share_known(grid, c, places)
        return share > 0 and grid.is_key(c), share > 0 and c < places[0], round(share, 1)

    source = max(others, key=fitness)
    plan, share = of_columns(grid, source, places), _share_known(grid, source, places)
    if is_relation:
        return plan, share > 0
    if is_text:
        return (plan, share >= 0.5 and grid.is_key(source)) if share > 0.2 else None
    # Ratings and row numbers look like ids. But nobody names herself, or another twice.
    rows = [[cells[c] for c in (source, *places) if c < len(cells)] for _, cells in grid.rows]
    rows = [[c for c in row if not is_missing(c) and not _CODE.fullmatch(c)] for row in rows]
    is_clean = sum(len(set(row)) < len(row) for row in rows) <= len(rows) / 20
    named = set().union(*(grid.names[c] for c in places)) & grid.names[source]
    if not (is_clean and grid.is_key(source) and share >= 0.7 and 2 * len(named) > len(rows)):
        return None
    return plan, len(places) > 2 and len(rows) > 5


def _by_shared_names(grid: Grid) -> Plan | None:
    """Questions in words, as forms have them: several columns hold the respondents' names."""
    for source in filter(grid.is_key, grid.places[:30]):
        alike = [c for c in grid.places if (c in grid.numeric) == (source in grid.numeric)]
        if source in grid.numeric:
            alike = [c for c in alike if headings.says(grid.heading(c), headings.RELATIONS)]
        targets = [c for c in alike if c > source and _share_known(grid, source, [c]) >= 0.3]
        # A copy of the respondent's name is no nomination.
        targets = [c for c in targets if grid.cells(c) != grid.cells(source)]
        if len(targets) > 1:
            plan = of_columns(grid, source, targets)
            return replace(plan, is_open=targets[-1] >= len(grid.header))
    return None


def _is_adjacency_list(grid: Grid) -> bool:
    """Each node starts at most one row, and the cells past the second are nodes too."""
    first, *later = grid.places
    if len(later) < 2 or len(grid.header) > 2 or not grid.is_key(first):
        return False
    rows = [[cell for cell in cells if cell] for _, cells in grid.rows]
    widths, known = set(map(len, rows)), grid.names[first] | grid.names[later[0]]
    beyond = {node_id(cell) for row in rows for cell in row[2:]}
    if any(len(set(row[1:])) < len(row[1:]) for row in rows) or not beyond:
        return False
    if grid.numeric >= set(later):
        is_whole = all(cell.isdigit() for cell in beyond)
        return is_whole and (1 in widths or max(widths) - min(widths) > 1) and bool(beyond & known)
    if grid.numeric & set(later[1:]):
        return False
    # A name with a space in it falls into two cells, the first of which is a node's too.
    is_closed = _share_known(grid, first, later) > 0.6 or 1 in widths
    return is_closed or (
        len(beyond & known) > len(beyond) / 2
        and len(widths) == 1
        and bool(grid.names[first] & grid.names[later[0]])
    )


def with_separator(plan: Plan, grid: Grid, options: Options) -> Plan:
    """A cell holds several names if its parts are names elsewhere, and it is none itself."""
    if options.split:
        return replace(plan, separator=SEPARATORS.get(options.split, ""))
    sources = set(grid.cells(plan.source))
    targets = set().union(*(grid.cells(c) for c in plan.targets))
    if any(cell.startswith(("['", '["')) for cell in targets):
        return replace(plan, separator=",")
    for name, mark in SEPARATORS.items():
        lists = {cell for cell in sources | targets if mark in cell and cell[0] != "("}
        lists = {cell for cell in lists if mark != " " or "," not in cell}
        if not lists or lists & sources & targets:
            continue
        parts = {part for cell in lists for part in split(cell, mark)}
        share = len(parts & (sources | targets)) / max(1, len(parts))
        is_one_sided = not lists & sources
        if (share > 0 and mark in "|;") or (is_one_sided and share > (0.4 if mark == "," else 0.7)):
            return replace(plan, separator=mark)
        is_long = any(cell.count(mark) > 1 for cell in lists)
        if is_one_sided and (mark in "|;" or (mark == "," and (is_long or share > 0))):
            raise Question(
                f"{quote(min(lists))} could be several names, or one.",
                Answer("several names", {"split": name}),
                Answer("one name", {"split": "no"}),
            )
    return plan


def split(cell: str, mark: str) -> list[str]:
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        # A list as Python prints it.
        return [name for part in cell[1:-1].split(mark) if (name := part.strip(" '\""))]
    parts = cell.replace("\n", mark).split(mark)
    return [node_id(name) for part in parts if (name := part.strip())]


def with_missing(plan: Plan, grid: Grid, options: Options) -> Plan:
    """Codes for no answer, which would otherwise become the best-loved members."""
    if options.missing:
        codes = {code.strip() for code in options.missing.split(",")} - {"no"}
        return replace(plan, missing=frozenset(codes))
    if not (plan.is_list or plan.separator):
        return plan
    sources = grid.names.get(plan.source, set())
    rows = [[node_id(row[c]) for c in plan.targets if c < len(row)] for _, row in grid.rows]
    strangers = {cell for row in rows for cell in row if cell and cell not in sources}
    codes = {
        cell
        for cell in strangers
        if is_missing(cell)
        or cell.casefold() in _NOBODY
        or (number(cell) or 0) < 0
        or (_CODE.fullmatch(cell) and any(row.count(cell) > 1 for row in rows))
    }
    ids = [int(name) for name in sources if name.isascii() and name.isdigit() and len(name) < 9]
    doubtful = [cell for cell in sorted(strangers - codes) if _CODE.fullmatch(cell[:9])]
    # An id among the others' is someone who did not answer.
    doubtful = [c for c in doubtful if not (ids and min(ids) < int(c[:9]) <= max(ids) + 5)]
    if doubtful and grid.header:
        raise Question(
            f"{' and '.join(doubtful[:5])} could stand for no answer, or for a member with no row.",
            Answer("no answer", {"missing": ",".join([*doubtful, *sorted(codes)])}),
            Answer("a member", {"missing": ",".join(sorted(codes)) or "no"}),
        )
    return replace(plan, missing=frozenset(codes))
