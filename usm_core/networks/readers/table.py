"""Rows of cells, from text or a workbook: an edge list or an adjacency matrix."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from ...support.errors import quote
from ..ties import Ties, fault
from . import edge_list, matrix
from .columns import Columns, named_ends
from .options import Options
from .plain import Shortcut
from .text import Row, number

#: How many rows decide what kind of table it is.
HEAD = 300
#: An edge list is streamed. A table wider than this is taken whole, since it may be a matrix.
WIDE = 50


def read(
    rows: Iterator[Row],
    options: Options,
    ties: Ties,
    commented_header: Row | None = None,
    shortcut: Shortcut | None = None,
) -> None:
    head = list(islice(rows, HEAD))
    if commented_header and options.header != "no" and named_ends(commented_header[1]):
        widths = {len(cells) for _, cells in head}
        if len(commented_header[1]) in widths and not named_ends(head[0][1]):
            head.insert(0, commented_header)
    whole = len(head) < HEAD or options.format == "matrix" or any(len(c) > WIDE for _, c in head)
    if whole:
        head += rows
    head = _without_titles(matrix.squared(head), ties)
    if not head:
        raise fault("There are no rows of two or more cells, so this is no edge list or matrix.")
    could_be = options.format is None and whole and not (named_ends(head[0][1]) or options.columns)
    if (could_be or options.format == "matrix") and matrix.read(head, options, ties):
        return
    edge_list.read(head[:HEAD], chain(head[HEAD:], rows), options, ties, shortcut)


def read_konect(
    rows: Iterator[Row], bipartite: bool, options: Options, ties: Ties, shortcut: Shortcut
) -> None:
    """KONECT's columns are fixed, and each side of a bipartite network counts from 1."""
    if bipartite:
        ties.notices.append("The network is bipartite, so its nodes are labelled left and right.")
        rows = ((n, [f"left {c[0]}", *(f"right {end}" for end in c[1:2]), *c[2:]]) for n, c in rows)
    edge_list.read_rows([], rows, Columns(0, 1, 2), options, ties, None if bipartite else shortcut)


def _without_titles(head: list[Row], ties: Ties) -> list[Row]:
    """Drop what stands above the table."""
    named = next(
        (
            n
            for n, (_, cells) in enumerate(head[:20])
            if edge_list.is_header(cells, head[n + 1 : HEAD])
        ),
        None,
    )
    start = named if named is not None else _first_of_table(head)
    for line, cells in head[:start]:
        ties.notices.append(
            f"Line {line:,} was skipped as a title: {quote(' '.join(cells).strip())}."
        )
    return head[start:]


def _first_of_table(head: list[Row]) -> int:
    """The first row that looks like the later ones, or like their header."""
    later = [cells for _, cells in head[len(head) // 3 :] if len(cells) > 1]
    if not later:
        return len(head)
    usual = Counter(map(len, later)).most_common(1)[0][0]
    numeric = all(number(cell) is not None for cell in later[-1] if cell)
    for n, (_, cells) in enumerate(head[:20]):
        filled = [cell for cell in cells if cell]
        is_comment = cells[0][:1] in ("#", "%") and (numeric or len(cells) != usual)
        is_sparse = len(cells) == usual > 3 and number(filled[0]) is not None
        if (len(filled) < 2 and not is_sparse) or is_comment:
            continue
        below, names = head[n + 1 :], [cell for cell in filled[:10] if number(cell) is None]
        # A matrix's header may lack its corner, and an edge may lack its weight.
        belongs = (
            len(cells) == usual
            or (len(cells) == usual - 1 and len(cells) >= len(below) > 1)
            or not names
            or edge_list.recur(names, below)
            or edge_list.lacks_corner(cells, below)
        )
        if belongs and not _is_above_corner(cells, below):
            return n
    return min(len(head), 20)


def _is_above_corner(cells: list[str], below: list[Row]) -> bool:
    """A title padded to the table's width, above a header with a blank corner."""
    return bool(
        below and cells[0] and not cells[-1] and not below[0][1][0] and all(below[0][1][1:])
    )
