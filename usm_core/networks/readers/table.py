"""A table of ties, of whichever kind its header and its cells give evidence for."""

import re
from dataclasses import replace

from ...support.errors import quote
from ...tables.cells import number
from ...tables.report import Answer, Question
from ...tables.table import HEAD, Table
from ..ties import Ties, fault
from . import edge_list, ends, headings, lists, matrix, naming, two_mode, weights
from .grid import Grid, is_header, numbered
from .options import Options
from .plain import Shortcut
from .plan import Plan, Preview
from .values import node_id

#: An edge list is streamed. A table wider than this is taken whole, since it may be a matrix.
WIDE = 50
_SHOWN_ROWS = 6


def read(table: Table, options: Options, ties: Ties, preview: Preview) -> None:
    options = replace(options, decimal=table.decimal)
    shortcut = Shortcut(table.lines, table.delimiter) if table.lines else None
    konect = re.match(r"%\s*(a?sym|bip)\b", table.comments[0][1]) if table.comments else None
    if konect and not options.columns:
        preview.rows = [cells for _, cells in table.head[:_SHOWN_ROWS]]
        preview.plan = Plan(0, (1,), 2)
        return _read_konect(table, konect[1] == "bip", options, ties, shortcut)
    is_matrix = options.format in ("matrix", "two-mode")
    is_wide = any(len(cells) > WIDE for _, cells in table.head)
    is_whole = is_matrix or is_wide or len(table.head) < HEAD or matrix.is_sparse(table.head[2:])
    if is_whole:
        table.head += table.rest
    table.head = matrix.squared(table.head) if options.format != "lists" else table.head
    table.drop_titles(lambda *row: options.header != "no" and is_header(*row), ties)
    if not (head := table.head):
        raise fault("There are no rows of two or more cells, so this is no table of ties.")
    preview.rows, preview.is_matrix = [cells for _, cells in head[:_SHOWN_ROWS]], True
    is_open = not (options.format or options.columns or is_header(head[0][1], head[1:HEAD]))
    if (is_matrix or (is_open and is_whole)) and matrix.read(head, options, ties):
        return None
    grid = Grid.of(head, options)
    preview.header, preview.is_matrix = grid.header, False
    preview.rows = [cells for _, cells in grid.rows[:_SHOWN_ROWS]]
    sample = replace(grid, rows=grid.rows[:HEAD])
    preview.plan = plan = plan_for(sample, options)
    if plan.is_list:
        # Only all the rows show who has none of her own.
        grid = replace(grid, rows=[*grid.rows, *table.rest])
    plan = naming.with_missing(plan, grid, options)
    _describe(plan, sample, options, ties)
    is_words = any(number(cell) is None for cell in grid.header if cell)
    header = head[0][1] if is_words else []
    listed = edge_list.read_rows(grid.rows, table.rest, plan, options, ties, shortcut, header)
    if ties.weightless and not plan.is_weight_sure:
        raise weights.question(plan, sample, plan.weight or 0)
    if not grid.header and not options.header:
        _check_first_row(grid, plan, listed, ties)
    return None


def plan_for(grid: Grid, options: Options) -> Plan:
    if not grid.places:
        raise fault("A network needs at least one tie, but there is no row under the header.")
    is_edge_list = options.format == "edges"
    if options.columns and options.format != "lists":
        source, target, *weight = [*grid.chosen(options.columns), -1]
        if len(weight) not in (1, 2):
            raise fault(
                f"columns must be two ends and perhaps a weight, but is {quote(options.columns)}. "
                "For one who names several, set the format option to lists."
            )
        plan = Plan(source, (target,), weight[0] if weight[1:] else None)
    elif is_edge_list or not (found := lists.plan_for(grid, options)):
        plan = ends.by_name(grid) if grid.header else ends.by_content(grid, is_edge_list)
        _ask_if_two_mode(plan, grid, options)
        plan = weights.with_weight(plan, grid)
    else:
        plan = found
    if not (options.columns or plan.is_list):
        _ask_if_not_filled_down(plan, grid)
    return naming.with_separators(plan, grid, options)


def _ask_if_not_filled_down(plan: Plan, grid: Grid) -> None:
    pair = plan.source, plan.targets[0]
    lone = [
        n
        for n, cells in grid.rows
        if len(cells) > max(pair) and cells[pair[1]] and not cells[pair[0]]
    ]
    if len(lone) > max(1, len(grid.rows) / 5):
        raise Question(
            f"Column {grid.title(pair[0])} is often blank. If that means ditto, fill it in.",
            Answer("no tie on those rows", {"columns": numbered(*pair)}),
            line=lone[0],
        )


def _ask_if_two_mode(plan: Plan, grid: Grid, options: Options) -> None:
    """Numbers under user and film would make user 1 and film 1 the same speaker."""
    pair = plan.source, plan.targets[0]
    kinds = [headings.says(grid.heading(c), headings.OCCASIONS) for c in pair]
    if kinds[0] == kinds[1] or options.project or headings.named_ends(grid.header):
        return
    if grid.names[pair[0]] & grid.names[pair[1]]:
        shape = f"with {grid.title(pair[0])} as its rows and {grid.title(pair[1])} as its columns"
        one_kind = Answer("one kind of node", {"columns": numbered(*pair)})
        raise two_mode.question(shape, one_kind, line=grid.line)


def _describe(plan: Plan, grid: Grid, options: Options, ties: Ties) -> None:
    source, title = plan.source, grid.title
    if plan.is_list:
        whom = "the rest of its row" if plan.is_open else f"those in {title(*plan.targets)}"
        text = f"Lists, in which column {title(source)} is tied to {whom}."
    else:
        text = f"An edge list, with the ends in columns {title(source, *plan.targets)}"
        text += "." if plan.weight is None else f" and weights in {title(plan.weight)}."
    if plan.separators:
        text += f" A cell may hold several names, with {quote(plan.separators[0])} between them."
    used = {source, *plan.targets, plan.weight, *plan.classes, *plan.traits}
    if unused := [title(c) for c in grid.places[:20] if c not in used]:
        text += f" Columns not used: {', '.join(unused)}."
        if (
            plan.weight is None
            and not plan.is_list
            and any(weights.could_weigh(grid, c) for c in grid.numeric - used)
        ):
            text += " The columns option can make one the weight."
    ties.notices.append(text)
    sides = [grid.names.get(c, set()) for c in (source, *plan.targets)]
    is_two_mode = min(map(len, sides[:2])) > 2 and not any(sides[0] & side for side in sides[1:])
    if is_two_mode and not options.project and len(grid.rows) < HEAD - 1:
        ties.notices.append(
            "No name is on both sides, so this may be a two-mode table. The project option ties "
            "one side by what its members share."
        )


def _check_first_row(grid: Grid, plan: Plan, listed: int, ties: Ties) -> None:
    """Only the whole file shows whether its first row was a tie like the others."""
    line, first = grid.rows[0]
    a, b = ("".join(first[end : end + 1]) for end in (plan.source, plan.targets[0]))
    most = len(first) - 1 if plan.is_list else 1
    is_alone = [ties.listings(node_id(a)) <= most, ties.listings(node_id(b)) <= 1]
    could_be = None
    if grid.is_in_doubt and all(is_alone) and (len(ties.numbers) < 2 * listed or plan.is_list):
        could_be = "the columns' names"
    elif b == str(listed - 1) and is_alone[1] and a.isdigit() and listed > 5 and not plan.is_list:
        could_be = "the numbers of nodes and ties"
    elif (a, b) == ("0", "1") and is_alone[0] and not plan.is_list:
        ties.notices.append(
            f"Line {line:,} was read as a tie. If 0 and 1 name the columns, set the header option."
        )
    if could_be:
        raise Question(
            f"{quote(a)} and {quote(b)} could be {could_be}, or a tie.",
            Answer(could_be, {"header": "yes"}),
            Answer("a tie", {"header": "no"}),
            line=line,
        )


def _read_konect(
    table: Table, is_bipartite: bool, options: Options, ties: Ties, shortcut: Shortcut | None
) -> None:
    """KONECT's columns are fixed, and each side of a bipartite network counts from 1."""
    rows = iter(table)
    if is_bipartite:
        ties.notices.append(
            "The network is two-mode, so its nodes are labelled left and right. The project option "
            "ties one side by what its members share."
        )
        rows = ((n, [f"left {c[0]}", *(f"right {end}" for end in c[1:2]), *c[2:]]) for n, c in rows)
    shortcut = None if is_bipartite else shortcut
    edge_list.read_rows([], rows, Plan(0, (1,), 2), options, ties, shortcut)
