"""A table with a tie on each row: which columns hold its ends and its weight."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from ...errors import quote
from ..ties import Ties, fault
from .options import Options
from .text import number, weight

#: A line's number and its cells.
Row = tuple[int, list[str]]

_ENDS = [
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("ego", "alter"), ("sender", "receiver"), ("sender", "recipient")),
    *(("origin", "destination"), ("tail", "head"), ("speaker", "listener"), ("i", "j"), ("u", "v")),
]
_WEIGHTS = ("weight", "weights", "value", "strength", "count", "frequency", "freq", "w", "wt")
#: Numbers in these columns are not weights, and their zeros are not missing ties.
_NOT_WEIGHTS = re.compile(
    r"|t|id|key|index|type|kind|label|year|day|wave|start|end|.*(time|date).*"
)


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None = None
    #: In SocioPatterns files, the columns with each end's class.
    classes: tuple[int, ...] = ()


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def named_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose names say that they are a tie's ends."""
    names = [
        re.sub(r"(?<=.)(node)?(id|name)?$", "", _plain(cell[:100]), count=1) for cell in cells[:100]
    ]
    for source, target in _ENDS:
        if source in names and target in names:
            return names.index(source), names.index(target)
    return None


def _twin_ends(cells: Sequence[str]) -> tuple[int, int] | None:
    """Columns such as node1 and node2, or person_a and person_b."""
    names = [_plain(cell[:100]) for cell in cells[:100]]
    for first, name in enumerate(names):
        if (found := re.fullmatch(r"(\D+?)(1|a)", name)) and (
            twin := found[1] + {"1": "2", "a": "b"}[found[2]]
        ) in names:
            return first, names.index(twin)
    return None


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether a row names two ends, by names that are not the nodes of the rows below."""
    ends = named_ends(cells)
    others = [row for row in below if row[1] != cells]
    return ends is not None and not _recur([cells[end] for end in ends], others)


def _recur(names: Sequence[str], rows: Sequence[Row]) -> bool:
    return any(name in cells for _, cells in rows for name in names)


def _is_numeric(rows: Sequence[Row], column: int) -> bool:
    cells = [cells[column] for _, cells in rows if column < len(cells) and cells[column]]
    # One dirty cell does not make a column text.
    return bool(cells) and sum(number(cell) is not None for cell in cells) >= 0.8 * len(cells)


def read(head: list[Row], rest: Iterator[Row], options: Options, ties: Ties) -> None:
    (line, first), below = head[0], head[1:]
    has_header = _has_header(first, below, options)
    sample = below if has_header else head
    numbered = all(len(c) == len(first) + 1 and c[0] == str(n) for n, (_, c) in enumerate(below, 1))
    if has_header and below and numbered:
        # R's write.table leaves the corner above its row names out.
        first = ["", *first]
    names = first if has_header else None
    columns = _chosen(options.columns, names) if options.columns else None
    columns = columns or (_by_name(first, sample, line) if has_header else _by_content(sample))
    _describe(columns, names, max(len(cells) for _, cells in head), ties)
    rows = chain(sample, rest)
    listed = read_rows(
        _without(head[0][1], rows, ties) if has_header else rows, columns, options, ties
    )
    if has_header is None:
        _check_first_row_is_a_tie(first[columns.source], first[columns.target], line, listed, ties)


def _without(header: list[str], rows: Iterator[Row], ties: Ties) -> Iterator[Row]:
    """Files that were joined end to end repeat their header."""
    for row in rows:
        if row[1] == header:
            ties.count("Repeated headers skipped")
        else:
            yield row


def _has_header(first: list[str], below: list[Row], options: Options) -> bool | None:
    """None if the first row could be either."""
    if options.header:
        return options.header == "yes"
    if options.columns and not re.fullmatch(r"[\d,\s]+", options.columns):
        return True
    if is_header(first, below):
        return True
    if not below or all(number(cell) is not None for cell in first if cell):
        return False
    if any(
        cell and number(cell) is None and _is_numeric(below, c)
        for c, cell in enumerate(first[:100])
    ):
        return True
    if _recur([cell for cell in first if cell][:2], below):
        return False
    twins = _twin_ends(first)
    stems = {re.sub(r"\d+$", "", cell) for _, cells in below for cell in cells[:2]}
    return True if twins and re.sub(r"\d+$", "", first[twins[0]]) not in stems else None


def _check_first_row_is_a_tie(a: str, b: str, line: int, listed: int, ties: Ties) -> None:
    """Two names that appear nowhere else, in a file where names do recur, may be a header."""
    if ties.listings(_id(a)) + ties.listings(_id(b)) <= 2 and len(ties.numbers) < 2 * listed:
        raise fault(
            f"{quote(a)} and {quote(b)} could be the columns' names, or two speakers with no other "
            "tie. Set the header option to yes or no.",
            line,
        )


def _chosen(text: str, names: list[str] | None) -> Columns:
    plain, places = [_plain(name) for name in names or []], []
    for wanted in (part.strip() for part in text.split(",")):
        if re.fullmatch(r"[1-9][0-9]{0,5}", wanted):
            places.append(int(wanted) - 1)
        elif _plain(wanted) in plain:
            places.append(plain.index(_plain(wanted)))
        else:
            raise fault(f"There is no column {quote(wanted)}. The header is {quote(names)}.")
    if len(set(places)) != len(places) or len(places) not in (2, 3):
        raise fault(f"columns must be two ends and perhaps a weight, but is {quote(text)}.")
    return Columns(places[0], places[1], places[2] if len(places) == 3 else None)


def _by_name(header: list[str], sample: list[Row], line: int) -> Columns:
    names = [_plain(name) for name in header[:100]]
    free = [
        c
        for c, name in enumerate(names)
        if name not in _WEIGHTS and not _NOT_WEIGHTS.fullmatch(name)
    ]
    ends = named_ends(header) or _twin_ends(header)
    if not ends and len(names) == 2 and not set(names) & set(_WEIGHTS):
        ends = (0, 1)
    if not ends:
        textual = [c for c in free if not _is_numeric(sample, c)]
        if len(textual) != 2 and not 2 <= len(free) <= 3:
            raise fault(
                f"Which of {quote(header, 200)} are a tie's ends? Give the columns option.", line
            )
        ends = (textual[0], textual[1]) if len(textual) == 2 else (free[0], free[1])
    for name in _WEIGHTS:
        if name in names and names.index(name) not in ends:
            return Columns(*ends, names.index(name))
    numeric = [c for c in free if c not in ends and _is_numeric(sample, c)]
    if len(numeric) > 1 and any(
        number(cells[c]) == 0 for _, cells in sample for c in numeric if c < len(cells)
    ):
        raise fault(
            f"Any of {quote([header[c] for c in numeric], 200)} could be the weight, whose zeros "
            "mean no tie. Give the columns option.",
            line,
        )
    return Columns(*ends, numeric[0] if len(numeric) == 1 else None)


def _by_content(sample: list[Row]) -> Columns:
    filled = sorted({c for _, cells in sample for c, cell in enumerate(cells[:100]) if cell})
    if len(filled) < 3:
        return Columns(filled[0], filled[-1] if len(filled) == 2 else filled[0] + 1)
    a, b, c = filled[:3]
    widths = {len([cell for cell in cells if cell]) for _, cells in sample}
    if len(filled) > 5 or max(widths) - min(widths) > 1:
        line = max(sample, key=lambda row: len(row[1]))[0]
        raise fault(
            f"This row has {max(widths)} cells, so the file is no plain edge list, and no square "
            "matrix either. Give the columns option, or the delimiter if names hold spaces.",
            line,
        )
    first, second, third = ([cells[n] for _, cells in sample if n < len(cells)] for n in (a, b, c))
    if _is_numeric(sample, a) and not set(first) & set(second):
        # The first column holds no nodes if the other two share theirs, or are both names.
        shared = bool(set(second) & set(third))
        are_names = not _is_numeric(sample, b) and not _is_numeric(sample, c)
        if are_names or (_are_times(first) and (shared or min(map(len, third), default=0) > 2)):
            return Columns(b, c, None, tuple(filled[3:]) if len(filled) == 5 else ())
        if len(sample) > 5 and len(set(second) & set(third)) > len(set(second)) / 2:
            raise fault(
                "The ends could be columns 1 and 2, or 2 and 3. Give the columns option, as 1,2,3 "
                "or 2,3.",
                sample[0][0],
            )
    if not _is_numeric(sample, c) and len(widths) > 1:
        line = next(n for n, cells in sample if c < len(cells) and cells[c])
        raise fault(
            "Some rows have more names than two. Quote names that hold spaces, or give the "
            "columns option.",
            line,
        )
    is_weight = _is_numeric(sample, c) and not all((number(cell) or 0) > 5e8 for cell in third)
    return Columns(a, b, c if is_weight else None)


def _are_times(cells: list[str]) -> bool:
    """Unix times, or SocioPatterns' clock, which ticks every 20 seconds."""
    times = [number(cell) or 0 for cell in cells]
    ticks = times == sorted(times) and times[0] < times[-1] and len({t % 20 for t in times}) == 1
    return ticks or all(5e8 < time < 4e9 or 5e11 < time < 4e12 for time in times)


def _describe(columns: Columns, names: list[str] | None, width: int, ties: Ties) -> None:
    def name(c: int) -> str:
        return quote(names[c]) if names and c < len(names) and names[c] else str(c + 1)

    text = (
        f"An edge list, with the ends in columns {name(columns.source)} and {name(columns.target)}"
    )
    text += "." if columns.weight is None else f" and weights in {name(columns.weight)}."
    unused = [name(c) for c in range(min(width, 20)) if c not in (*columns[:3], *columns.classes)]
    ties.notices.append(text + (f" Columns not used: {', '.join(unused)}." if unused else ""))


@lru_cache(2**16)
def _from_float(cell: str) -> str:
    if re.fullmatch(r"\d{1,15}\.0+|\d\.\d{1,20}e\+\d\d", cell) and float(cell).is_integer():
        return f"{float(cell):.0f}"
    return cell


def _id(cell: str) -> str:
    """Programs that hold ids as floats write node 7 as 7.0."""
    return _from_float(cell) if "." in cell else cell


def read_rows(rows: Iterator[Row], columns: Columns, options: Options, ties: Ties) -> int:
    """Returns the number of rows."""
    source, target, weights, classes = columns
    last, listed = max(source, target), 0
    for line, cells in rows:
        if len(cells) <= last:
            if cells[0][:1] in ("#", "%"):
                ties.count("Comment lines skipped")
                continue
            raise fault(
                f"A tie needs column {last + 1}, but this row is only {quote(cells)}.", line
            )
        listed += 1
        a, b = _id(cells[source]), _id(cells[target])
        if not (a and b):
            ties.count("Rows with a blank end, read as no tie")
            if a or b:
                ties.node(a or b)
            continue
        if a[0] in "#%" and a[1:].isdigit() and b.isdigit():
            ties.count("Comment lines skipped")
            continue
        if weights is None or weights >= len(cells):
            ties.add(a, b)
        else:
            ties.add(a, b, weight(cells[weights], line, options, ties))
        for node, column in zip((a, b), classes, strict=False):
            ties.describe(node, attributes={"class": "".join(cells[column : column + 1])})
    return listed
