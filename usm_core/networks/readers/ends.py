"""Which columns of an edge list hold a tie's ends. In doubt, it asks."""

import re
from itertools import combinations

from ...support.errors import quote
from ...tables.cells import number
from ...tables.report import Answer, Question
from ...tables.table import is_counter
from . import headings, node_table
from .grid import Grid, numbered
from .plan import Plan


def answer(grid: Grid, source: int, target: int) -> Answer:
    reading = f"ties between columns {grid.title(source, target)}"
    return Answer(reading, {"format": "edges", "columns": numbered(source, target)})


def list_answer(grid: Grid, *places: int) -> Answer:
    whom = f"those in {grid.title(*places[1:])}" if places else "the rest of its row"
    reading = f"column {grid.title(places[0] if places else 0)} naming {whom}"
    return Answer(reading, {"format": "lists"} | ({"columns": numbered(*places)} if places else {}))


def by_name(grid: Grid) -> Plan:
    if ends := headings.named_ends(grid.header):
        return Plan(ends[0], (ends[1],))
    free = [
        c
        for c, heading in enumerate(grid.header[:30])
        if headings.plain(heading) not in ("", "unnamed0", *headings.WEIGHTS)
        and not headings.says(heading, headings.TIMES)
        and c in grid.places
    ]
    # An id such as edge_id numbers the rows.
    kept = [
        c
        for c in free
        if not re.fullmatch("(edge|tie|link|e)(id|no)", headings.plain(grid.header[c]))
    ]
    free = kept if len(kept) > 1 else free
    shared = {(a, b): len(grid.names[a] & grid.names[b]) for a, b in combinations(free, 2)}
    ends = _likely_ends(grid, free, shared)
    node_table.refuse_if_one(grid, ends)
    is_in_series = any(
        len(s) > 2 and {*(ends or ())} & {*s} for s in headings.series(grid.header).values()
    )
    if not ends or is_in_series:
        likeliest = sorted(shared, key=lambda pair: -shared[pair])[:3]
        doubt = f"Which of {quote(grid.header, 200)} are a tie's ends? Give the columns option."
        answers = [answer(grid, *pair) for pair in likeliest]
        answers += [list_answer(grid, *free)] if len(free) > 2 else []
        raise Question(doubt, *answers, line=grid.line)
    return Plan(ends[0], (ends[1],))


def _likely_ends(
    grid: Grid, free: list[int], shared: dict[tuple[int, int], int]
) -> tuple[int, int] | None:
    """Under names that say nothing, the ends are the columns that hold the same nodes."""
    if len(free) < 3:
        return (free[0], free[1]) if len(free) == 2 else None
    header, textual = grid.header, [c for c in free if c not in grid.numeric]
    (best, most), (_, second) = sorted(shared.items(), key=lambda item: -item[1])[:2]
    first_two = (free[0], free[1])
    if len(textual) == 2 and (textual[1] == textual[0] + 1 or shared[textual[0], textual[1]]):
        return textual[0], textual[1]
    if (
        headings.are_twins(*(header[c] for c in first_two))
        or header[free[0]] + header[free[1]] == "01"
    ):
        return first_two
    if is_counter(grid.cells(free[0])) and len(grid.rows) > 2 and set(best) <= grid.numeric:
        # A row number shares values with any column of small numbers.
        return (free[1], free[2]) if headings.are_twins(header[free[1]], header[free[2]]) else None
    stands_out = most > 1.5 * second and (best == first_two or not shared[first_two])
    return best if stands_out else None


def by_content(grid: Grid, is_edge_list: bool) -> Plan:
    """With no header: i j, i j weight, or SocioPatterns' t i j, each perhaps with more after it."""
    filled = grid.places[:30]
    a, b = filled[0], filled[1] if len(filled) > 1 else filled[0] + 1
    if len(filled) > 2:
        c = filled[2]
        is_text = [place not in grid.numeric for place in filled]
        is_timed = is_text[:3] == [False, True, True] and bool(grid.names[b] & grid.names[c])
        if _is_clock(*map(grid.cells, (a, b, c))) or is_timed:
            return Plan(b, (c,), classes=tuple(filled[3:]) if len(filled) == 5 else ())
    if not is_edge_list:
        node_table.refuse_if_one(grid, (a, b))
    if len(filled) < 3:
        return Plan(a, (b,))
    widths = {sum(map(bool, cells)) for _, cells in grid.rows}
    line, widest = max(grid.rows, key=lambda row: len(row[1]))
    has_more_names = is_text[2] and (len(widths) > 1 or sum(is_text) > 3)
    if has_more_names or len(filled) > 5 or max(widths) - min(widths) > 1:
        raise Question(
            f"This row has more {'names' if has_more_names else 'cells'} than a tie: "
            f"{quote(widest)}. If names hold spaces, quote them or give the delimiter option.",
            list_answer(grid),
            answer(grid, a, b),
            *[Answer("a first row that names the columns", {"header": "yes"})] * grid.is_in_doubt,
            line=line,
        )
    if other := _other_reading(grid, a, b, c, is_edge_list):
        raise Question(
            "The rows can be read in two ways.", answer(grid, a, b), other, line=grid.line
        )
    return Plan(a, (b,), c)


def _other_reading(grid: Grid, a: int, b: int, c: int, is_edge_list: bool) -> Answer | None:
    """What the rows could be just as well as ties between the first two columns."""
    first, second, third = (set(grid.cells(place)) for place in (a, b, c))
    if c not in grid.numeric and first & third and not first & second:
        return answer(grid, a, c)
    has_no_repeat = all(len(set(cells)) == len(cells) for _, cells in grid.rows)
    is_varied = 2 * len(third & first) > len(first) or (c not in grid.numeric and third & first)
    if not is_edge_list and len(first) > 3 and grid.is_key(a) and has_no_repeat and is_varied:
        return list_answer(grid)
    numbers = grid.cells(a)
    is_index = is_counter(numbers) and int(numbers[-1]) <= len(numbers)
    is_index = is_index and not is_counter(grid.cells(b))
    is_shifted = len(second & third) > max(len(second) / 2, 2 * len(first & second))
    are_names = {b, c}.isdisjoint(grid.numeric) and a in grid.numeric
    return (
        answer(grid, b, c) if are_names or (len(numbers) > 5 and (is_index or is_shifted)) else None
    )


def is_unix_time(cell: str) -> bool:
    time = number(cell) or 0
    return 5e8 < time < 4e9 or 5e11 < time < 4e12


def _is_clock(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the first column is Unix time, or SocioPatterns' clock, which ticks every 20 s."""
    if first and all(map(is_unix_time, first)):
        # Some sites' ids look like times, but then the second column's do too.
        return not any(map(is_unix_time, second)) or bool(set(second) & set(third))
    times, others = ([number(cell) or 0 for cell in cells] for cells in (first, second + third))
    enough = len(set(times)) >= (3 if times == sorted(times) else 5)
    ticks = len({time % 20 for time in times}) == 1
    return enough and ticks and len({node % 20 for node in others[: len(second)] + times}) > 1
