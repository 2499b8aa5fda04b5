"""Which column of an edge list is its weight: one that is called so, or is plainly nothing else."""

from collections import Counter
from dataclasses import replace

from ...tables.cells import is_yes_or_no, number
from ...tables.report import Answer, Question
from ...tables.table import column, is_counter
from . import headings
from .ends import is_unix_time
from .grid import Grid, numbered
from .plan import Plan


def with_weight(plan: Plan, grid: Grid) -> Plan:
    """Without a header, `plan.weight` is the one column that could be it."""
    if not grid.header:
        found = [c for c in [plan.weight] if c is not None and could_weigh(grid, c)]
    else:
        others = [c for c in range(len(grid.header[:50])) if c not in (plan.source, *plan.targets)]
        if (named := _named(grid, others)) is not None:
            return replace(plan, weight=named)
        found = [c for c in others if could_weigh(grid, c)]
    is_census = _lists_every_pair(plan, grid)
    # A column of only 0 and 1 says something about each tie, unless it says whether there is one.
    found = [
        c
        for c in found
        if not _is_binary(grid, c)
        or is_census
        or not grid.header
        or headings.says(grid.heading(c), headings.RELATIONS)
    ]
    with_zeros = [c for c in found if 0 in map(number, grid.cells(c))]
    if len(found) > 1 and with_zeros:
        raise question(plan, grid, *found[:6])
    if len(found) != 1:
        return replace(plan, weight=None)
    has_fractions = not grid.header and any(
        "." in cell or "," in cell for cell in column(grid.rows, found[0])
    )
    is_named = headings.says(grid.heading(found[0]), headings.AMOUNTS.union(headings.WEIGHTS))
    return replace(plan, weight=found[0], is_weight_sure=is_census or has_fractions or is_named)


def question(plan: Plan, grid: Grid, *places: int) -> Question:
    ends = plan.source, plan.targets[0]
    return Question(
        f"{'Any of columns' if places[1:] else 'Column'} {grid.title(*places)} could be the "
        "weight, where 0 or a missing value means no tie.",
        *(Answer(f"weights in {grid.title(c)}", {"columns": numbered(*ends, c)}) for c in places),
        Answer("a tie on every row", {"columns": numbered(*ends)}),
        line=grid.line,
    )


def _named(grid: Grid, places: list[int]) -> int | None:
    names = {headings.plain(grid.heading(c)): c for c in reversed(places)}
    strong = [
        c
        for c in places
        if headings.says(grid.heading(c), headings.STRENGTHS)
        and not headings.is_no_amount(grid.heading(c))
        and c in grid.numeric
    ]
    exact = [names[name] for name in headings.WEIGHTS if name in names]
    return next(iter(exact or strong * (len(strong) == 1)), None)


def could_weigh(grid: Grid, place: int) -> bool:
    cells, heading = grid.cells(place), grid.heading(place)
    if place not in grid.numeric or not cells or (grid.header and not headings.plain(heading)):
        return False
    numbers_the_rows = (
        len(cells) > 3 and is_counter(column(grid.rows, place)) and int(cells[-1]) <= len(cells)
    )
    are_times = all(1800 <= (number(cell) or 0) <= 2100 or is_unix_time(cell) for cell in cells)
    is_flag = not grid.header and all(map(is_yes_or_no, cells))
    return not (numbers_the_rows or is_flag or are_times or headings.is_no_amount(heading))


def _is_binary(grid: Grid, place: int) -> bool:
    return all(number(cell) in (0, 1) for cell in grid.cells(place))


def _lists_every_pair(plan: Plan, grid: Grid) -> bool:
    """A table with a row for every pair needs a column that says which pairs are tied."""
    sources, targets = (column(grid.rows, c) for c in (plan.source, plan.targets[0]))
    pairs, nodes = set(zip(sources, targets, strict=False)), len({*sources, *targets})
    if len(pairs) >= nodes * (nodes - 1) / 2 > 3:
        return True
    # The first rows of a long one, where the first few nodes have all the others.
    for ends in (sources, targets):
        counts = list(Counter(ends).values())[:-1]
        if len(pairs) > 100 and counts and min(counts) >= nodes - len(counts):
            return True
    return False
