"""A table's first rows under their header, and the names that each column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...support.errors import quote
from ...tables.cells import is_missing, number
from ...tables.table import HEAD, Row, column, is_numeric, lacks_corner, recur
from ..ties import fault
from . import headings
from .options import Options
from .values import node_id, split


def header_of(first: list[str], below: list[Row]) -> list[str]:
    """A heading for each column, each on one line."""
    return [""] * lacks_corner(first, below) + [cell.replace("\n", " ") for cell in first]


@dataclass(frozen=True)
class Grid:
    #: Empty if the table has none.
    header: list[str]
    rows: list[Row]
    line: int
    #: Whether the first row, which is among the rows, could be a header all the same.
    is_in_doubt: bool = False

    @staticmethod
    def of(head: list[Row], options: Options) -> "Grid":
        (line, first), below = head[0], head[1:]
        if not (has_header := _has_header(first, below, options)):
            return Grid([], head, line, has_header is None)
        return Grid(header_of(first, below), below, line)

    @cached_property
    def places(self) -> list[int]:
        """The columns that hold something."""
        most = headings.MOST_COLUMNS
        return sorted({c for _, cells in self.rows for c, cell in enumerate(cells[:most]) if cell})

    @cached_property
    def names(self) -> dict[int, set[str]]:
        """By column: its cells, and their parts."""
        return {c: self.parts[c].union(self.cells(c)) for c in self.places}

    @cached_property
    def parts(self) -> dict[int, set[str]]:
        """By column: what it holds if every cell that may be a list is one."""
        return {c: set[str]().union(*map(_parts, self.cells(c))) for c in self.places}

    @cached_property
    def numeric(self) -> set[int]:
        return {c for c in self.places if is_numeric(self.rows, c)}

    def cells(self, place: int) -> list[str]:
        """Line breaks stay, since they may separate names."""
        filled = (cell for cell in column(self.rows, place) if not is_missing(cell))
        return [cell if "\n" in cell else node_id(cell) for cell in filled]

    def is_key(self, place: int) -> bool:
        """Whether it has another name in (nearly) every row."""
        return len(set(self.cells(place))) >= max(2, 0.95 * len(self.rows))

    def heading(self, place: int) -> str:
        return "".join(self.header[place : place + 1])

    def title(self, *places: int) -> str:
        """For messages."""
        titles = [quote(self.heading(c)) if self.heading(c) else str(c + 1) for c in places]
        titles = titles if len(titles) < 6 else [*titles[:3], f"{len(titles) - 3} more"]
        return " and ".join(filter(None, [", ".join(titles[:-1]), titles[-1]]))

    def chosen(self, text: str) -> list[int]:
        """The columns that an option lists, by name or by number from 1."""
        names, places = list(map(headings.plain, self.header)), []
        width = max(len(self.header), *(len(cells) for _, cells in self.rows), 0)
        for wanted in (part.strip() for part in text.split(",")):
            if re.fullmatch(r"[1-9][0-9]{0,5}", wanted) and int(wanted) <= max(3, width):
                places.append(int(wanted) - 1)
            elif wanted and (name := headings.plain(wanted)) in names:
                places.append(
                    self.header.index(wanted) if wanted in self.header else names.index(name)
                )
            else:
                has = f"The header is {quote(self.header, 200)}" if names else f"There are {width}"
                raise fault(f"There is no column {quote(wanted)}. {has}.")
        if len(set(places)) < len(places):
            raise fault(f"{quote(text)} names a column twice.")
        return places


def numbered(*places: int) -> str:
    """As the columns option takes them."""
    return ",".join(str(place + 1) for place in places)


def _parts(cell: str) -> list[str]:
    is_numbers = re.fullmatch(r"[\d /]+", cell)
    return split(cell[:2000], ("/", " ") if is_numbers else ("|", ";", ",", " and ", " & "))


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    """Whether a row names ends or nominations, by names that are not the nodes of other rows."""
    nominations = (
        places
        for stem, places in headings.series(cells).items()
        if headings.says(stem, headings.RELATIONS)
    )
    places = headings.named_ends(cells) or next(nominations, None)
    others = [row for row in below if row[1] != cells]
    if not places or recur([cells[place] for place in places], others):
        return False
    # Where the nodes themselves are called user1 and user2, the rows below are numbered alike.
    stems = set(headings.series(cells))
    return not any(stems & set(headings.series(row)) for _, row in others[:5])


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
        return not first[0] or not is_numeric(below, 0)
    words = [c for c, cell in enumerate(first[:30]) if cell and number(cell) is None]
    if not below or not words or recur([first[c] for c in words if c < 2], below):
        return False
    if any(is_numeric(below, c) for c in words) or any(cell.endswith("?") for cell in filled):
        return True
    if len(filled) > 2 and len(below) > 2 and not recur(filled, below):
        # It shares no name with any row, while the others do.
        seen = Counter(cell for _, cells in below[:HEAD] for cell in set(cells) - {""})
        tied = sum(any(seen[cell] > 1 for cell in cells) for _, cells in below[:HEAD])
        if tied > 0.9 * len(below[:HEAD]) and not is_numeric(below, len(first) - 1):
            return True
    stems = {re.sub(r"\d+$|.$", "", cell[:100]) for _, cells in below for cell in cells[:2]}
    if filled[0][:-1] in stems:
        return None
    known = headings.NODES | headings.RELATIONS | headings.TRAITS | headings.OCCASIONS
    is_numbered = len(filled) > 2 and bool(
        headings.series(first).keys() - set(map(str.lower, stems))
    )
    are_known = [len(cell) > 1 and headings.says(cell, known) for cell in filled[:30]]
    is_telling = (sum(are_known) > 1 or is_numbered) and len(words) == len(are_known)
    is_new = not recur(filled, below)
    return (is_telling and is_new) or headings.are_twins(*[*filled, ""][:2]) or None
