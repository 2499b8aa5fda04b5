"""A table with a tie on each row."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...support.errors import quote
from ..ties import Ties, fault
from . import columns
from .columns import Columns
from .options import Options
from .plain import Shortcut
from .text import Row, node_id, number, weight

_NO_NODE = {"", "NA", "N/A", "#N/A", "NaN", "nan", "NULL"}
#: The rows read with care before each try of the shortcut: more than are ever read ahead.
CAREFUL_ROWS = 5000


def recur(names: Sequence[str], rows: Sequence[Row]) -> bool:
    return any(name in cells for _, cells in rows for name in names if name)


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether a row names two ends, by names that are not the nodes of the rows below."""
    ends = columns.named_ends(cells)
    others = [row for row in below if row[1] != cells]
    return ends is not None and not recur([cells[end] for end in ends], others)


def lacks_corner(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """R's write.table has no name above its column of row names."""
    return (
        bool(below)
        and all(len(row) == len(cells) + 1 for _, row in below)
        and columns.is_counter(columns.values(below, 0))
        and all(number(cell) is None and " " not in cell for cell in cells)
    )


def read(
    head: list[Row], rest: Iterator[Row], options: Options, ties: Ties, shortcut: Shortcut | None
) -> None:
    (line, first), below = head[0], head[1:]
    has_header = _has_header(first, below, options)
    sample, header = (below, first) if has_header else (head, None)
    if has_header and lacks_corner(first, below):
        header = ["", *first]
    if options.columns:
        found = columns.chosen(options.columns, header)
    else:
        found = columns.by_name(header, sample, line) if header else columns.by_content(sample)
    _describe(found, header, max(len(cells) for _, cells in head), ties)
    is_words = header and any(number(cell) is None for cell in header if cell)
    listed = read_rows(sample, rest, found, options, ties, shortcut, first if is_words else [])
    if not has_header and not options.header:
        a, b = ("".join(first[end : end + 1]) for end in found[:2])
        _check_first_tie(a, b, line, has_header is None, listed, ties)


def _check_first_tie(a: str, b: str, line: int, in_doubt: bool, listed: int, ties: Ties) -> None:
    """Only the whole file shows whether its first row was a tie like the others."""
    is_alone = [ties.listings(node_id(end)) <= 1 for end in (a, b)]
    could_be = None
    if in_doubt and all(is_alone) and len(ties.numbers) < 2 * listed:
        could_be = "the columns' names"
    elif b == str(listed - 1) and is_alone[1] and a.isdigit() and listed > 5:
        could_be = "the numbers of nodes and ties"
    elif (a, b) == ("0", "1") and is_alone[0]:
        ties.notices.append(
            f"Line {line:,} was read as a tie. If 0 and 1 name the columns, set the header option."
        )
    if could_be:
        raise fault(
            f"{quote(a)} and {quote(b)} could be {could_be}, or a tie. Set the header option to "
            "yes or no.",
            line,
        )


def _has_header(first: list[str], below: list[Row], options: Options) -> bool | None:
    """None if the first row could be either."""
    if options.header:
        return options.header == "yes"
    if options.columns and not re.fullmatch(r"[\d,\s]+", options.columns):
        return True
    if is_header(first, below) or lacks_corner(first, below):
        return True
    filled = [cell for cell in first if cell]
    if below and filled == [str(n) for n in range(len(filled))]:
        # These are pandas' default names, unless they are the first tie among numbered nodes.
        return not first[0] or not columns.is_numeric(below, 0)
    words = [c for c, cell in enumerate(first[:30]) if cell and number(cell) is None]
    if not below or not words or recur([first[c] for c in words if c < 2], below):
        return False
    if any(columns.is_numeric(below, c) for c in words):
        return True
    stems = {cell[:-1] for _, cells in below for cell in cells[:2]}
    return True if columns.are_twins(*[*filled, ""][:2]) and filled[0][:-1] not in stems else None


def _describe(found: Columns, header: list[str] | None, width: int, ties: Ties) -> None:
    def name(c: int) -> str:
        return quote(header[c]) if header and c < len(header) and header[c] else str(c + 1)

    text = f"An edge list, with the ends in columns {name(found.source)} and {name(found.target)}"
    text += "." if found.weight is None else f" and weights in {name(found.weight)}."
    unused = [name(c) for c in range(min(width, 20)) if c not in (*found[:3], *found.classes)]
    ties.notices.append(text + (f" Columns not used: {', '.join(unused)}." if unused else ""))


def read_rows(
    head: list[Row],
    rest: Iterator[Row],
    found: Columns,
    options: Options,
    ties: Ties,
    shortcut: Shortcut | None,
    header: Sequence[str] = (),
) -> int:
    """Returns the number of rows. `shortcut` reads from the same lines as `rest`."""
    listed = _read_with_care(head, found, options, ties, header)
    for row in rest:
        rows = chain([row], islice(rest, CAREFUL_ROWS))
        listed += _read_with_care(rows, found, options, ties, header)
        if shortcut:
            listed += shortcut.take(found, options.decimal, {*_NO_NODE, *header}, ties)
    return listed


def _read_with_care(
    rows: Iterable[Row], found: Columns, options: Options, ties: Ties, header: Sequence[str]
) -> int:
    source, target, weights, classes = found
    last, listed = max(source, target), 0
    for line, cells in rows:
        if cells == header:
            # Files that were joined end to end repeat their header.
            ties.count("Repeated headers skipped")
            continue
        # A mark with no space after it starts a name such as #usm, unless the row is no tie.
        if cells[0][:1] in ("#", "%") and (
            len(cells) <= last or (cells[0][1:] + cells[1]).isdigit()
        ):
            ties.count("Comment lines skipped")
            continue
        if len(cells) <= last:
            raise fault(
                f"A tie needs column {last + 1}, but this row is only {quote(cells)}.", line
            )
        listed += 1
        if cells[0][:1] == "#":
            ties.count("Rows that start with a name such as #this, read as ties")
        a, b = node_id(cells[source]), node_id(cells[target])
        if a in _NO_NODE or b in _NO_NODE:
            ties.count("Rows with a blank or NA end, read as no tie")
            for node in {a, b} - _NO_NODE:
                ties.node(node)
            continue
        if weights is None or weights >= len(cells):
            ties.add(a, b)
        else:
            ties.add(a, b, weight(cells[weights], line, options, ties))
        for node, column in zip((a, b), classes, strict=False):
            ties.describe(node, attributes={"class": "".join(cells[column : column + 1])})
    return listed
