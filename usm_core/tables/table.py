"""Rows of cells, of which the first few hundred are at hand and the rest are streamed."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from ..support.errors import quote
from .cells import number
from .report import Report
from .text import Line, Lines

#: A line's number and its cells.
Row = tuple[int, list[str]]
#: Says whether a row, given the rows below it, is surely a header.
HeaderTest = Callable[[Sequence[str], Sequence[Row]], bool]

#: How many rows decide what kind of table it is.
HEAD = 300
_MOST_TITLES = 20


@dataclass
class Table:
    head: list[Row]
    rest: Iterator[Row]
    decimal: str | None = None
    #: Only of a text: where `rest` reads from, and how it splits.
    lines: Lines | None = None
    delimiter: str = ""
    comments: list[Line] = field(default_factory=list)
    #: The last comment above the rows, as cells, since it may be the header.
    commented: Row | None = None

    @staticmethod
    def of(rows: Iterator[Row], decimal: str | None) -> "Table":
        return Table(list(islice(rows, HEAD)), rows, decimal)

    def __iter__(self) -> Iterator[Row]:
        return chain(self.head, self.rest)

    def drop_titles(self, is_header: HeaderTest, report: Report) -> None:
        """Drop what stands above the table, and take up a header that is written as a comment."""
        head = self.head
        if len(head) > 2 and head[2][1][0].startswith('{"ImportId"'):
            report.notices.append("Qualtrics' two further header rows were skipped.")
            del head[1:3]
        tested = enumerate(head[:_MOST_TITLES])
        start = next((n for n, (_, cells) in tested if is_header(cells, head[n + 1 : HEAD])), None)
        above = self.commented
        fits = above and len(above[1]) in {len(cells) for _, cells in head}
        if start is None and above and fits and is_header(above[1], head[:HEAD]):
            head.insert(0, above)
            return
        start = _first_of_table(head) if start is None else start
        for line, cells in head[:start]:
            title = " ".join(filter(None, cells))
            report.notices.append(f"Line {line:,} was skipped as a title: {quote(title)}.")
        del head[:start]


def column(rows: Sequence[Row], place: int) -> list[str]:
    """Its cells that are not blank."""
    return [cells[place] for _, cells in rows if place < len(cells) and cells[place]]


def is_numeric(rows: Sequence[Row], place: int) -> bool:
    """One dirty cell does not make a column text."""
    cells = column(rows, place)
    return bool(cells) and sum(number(cell) is not None for cell in cells) >= 0.8 * len(cells)


def is_counter(cells: Sequence[str]) -> bool:
    """Rising whole numbers, as row names are even after some rows were filtered out."""
    numbers = [int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 19]
    return 0 < len(numbers) == len(cells) and numbers == sorted(set(numbers))


def recur(names: Sequence[str], rows: Sequence[Row]) -> bool:
    wanted = set(names) - {""}
    return any(not wanted.isdisjoint(cells) for _, cells in rows)


def lacks_corner(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """R's write.table has no name above its column of row names."""
    return (
        bool(below)
        and all(len(row) == len(cells) + 1 for _, row in below)
        and is_counter(column(below, 0))
        and all(number(cell) is None and " " not in cell for cell in cells)
    )


def _first_of_table(head: list[Row]) -> int:
    """The first row that looks like the later ones, or like their header."""
    later = [cells for _, cells in head[len(head) // 3 :] if len(cells) > 1]
    if not later:
        return 0 if any(len(cells) > 1 for _, cells in head) else len(head)
    usual, widest = Counter(map(len, later)).most_common(1)[0][0], max(map(len, later))
    numeric = all(number(cell) is not None for cell in later[-1] if cell)
    for n, (_, cells) in enumerate(head[:_MOST_TITLES]):
        filled = [cell for cell in cells if cell]
        is_comment = cells[0][:1] in ("#", "%") and (numeric or len(cells) != usual)
        is_sparse = len(cells) == usual > 3 and number(filled[0]) is not None
        if (len(filled) < 2 and not is_sparse) or is_comment:
            continue
        below, names = head[n + 1 :], [cell for cell in filled[:10] if number(cell) is None]
        # A header may lack its corner, and a row its last cells.
        belongs = (
            len(cells) == usual
            or len(cells) == widest > 3
            or (len(cells) == usual - 1 and len(cells) >= len(below) > 1)
            or not names
            or recur(names, below)
            or lacks_corner(cells, below)
        )
        if belongs and not _is_above_pivot(cells, below):
            return n
    return min(len(head), _MOST_TITLES)


def _is_above_pivot(cells: list[str], below: list[Row]) -> bool:
    """A title padded to the table's width, above a row that labels every column."""
    if not (below and cells[0] and all(labels := below[0][1][1:])):
        return False
    if not below[0][1][0]:
        return not cells[-1]
    # Excel's own titles fill two cells: "Count of x", and "Column Labels".
    is_text = all(number(label) is None for label in labels[-1:])
    is_body = all(number(cell) is not None for _, row in below[1:9] for cell in row[1:] if cell)
    return not any(cells[2:]) and len(labels) > 2 and is_text and is_body
