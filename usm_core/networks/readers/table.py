"""Rows of cells, from text or a workbook: an edge list or an adjacency matrix."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice

from ...errors import quote
from ..ties import Ties, fault
from . import edge_list, matrix
from .edge_list import Row
from .options import Options
from .text import number

#: How many rows decide what kind of table it is.
HEAD = 300


def read(
    rows: Iterator[Row], options: Options, ties: Ties, commented_header: Row | None = None
) -> None:
    head = list(islice(rows, HEAD))
    if commented_header and options.header != "no" and edge_list.named_ends(commented_header[1]):
        widths = {len(cells) for _, cells in head}
        if len(commented_header[1]) in widths and not edge_list.named_ends(head[0][1]):
            head.insert(0, commented_header)
    whole = len(head) < HEAD
    head = _without_titles(head, ties)
    if not head:
        raise fault("There are no rows of two or more cells, so this is no edge list or matrix.")
    width = max(len(cells) for _, cells in head)
    is_named = edge_list.named_ends(head[0][1]) or options.columns
    if options.format == "matrix" or (
        options.format is None and not is_named and (whole or width > 50)
    ):
        head += rows
        if matrix.read(head, options, ties):
            return
    edge_list.read(head[:HEAD], chain(head[HEAD:], rows), options, ties)


def read_konect(rows: Iterator[Row], bipartite: bool, options: Options, ties: Ties) -> None:
    """KONECT's columns are fixed, and each side of a bipartite network counts from 1."""
    if bipartite:
        ties.notices.append("The network is bipartite, so its nodes are labelled left and right.")
        rows = ((n, [f"left {c[0]}", *(f"right {end}" for end in c[1:2]), *c[2:]]) for n, c in rows)
    edge_list.read_rows(rows, edge_list.Columns(0, 1, 2), options, ties)


def _without_titles(head: list[Row], ties: Ties) -> list[Row]:
    """Drop what stands above the table."""
    named = next(
        (n for n, (_, cells) in enumerate(head[:20]) if edge_list.is_header(cells, head[n + 1 :])),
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
        if len(filled) < 2 or is_comment:
            continue
        # A matrix's header may lack its corner, and an edge may lack its weight.
        tops_matrix = len(cells) in (len(head) - n - 1, len(head) - n) or usual >= HEAD - 20
        is_words = any(number(cell) is None for cell in filled)
        if (
            len(cells) == usual
            or tops_matrix
            or not is_words
            or (not numeric and len(cells) <= usual + 1)
        ):
            return n
    return min(len(head), 20)
