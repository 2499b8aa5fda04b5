"""A table of counts as cells, and what its headings say about its columns."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..support.errors import quote
from ..tables.cells import is_missing, is_yes_or_no, number
from ..tables.report import fault
from ..tables.table import Row, column

_HEADINGS = {
    "time": "year years decade date time period century t generation timepoint midpoint jahr",
    "start": "start from begin first startyear yearfrom",
    "end": "end to until last endyear yearto",
    "count": "count counts incoming innovative new hits successes k freq frequency",
    "total": "total totals n tokens all sum size ntotal samplesize",
    "share": "share proportion prop rate percent percentage pct fraction p x",
    "variant": "variant variants form realization realisation outcome response",
    "by": "series verb word lemma lexeme item context change feature variable construction",
    "text": "text author document doc speaker writer source file textid",
}
#: These give a role to any heading that has them, as in Total tokens.
_WORDS = {
    "count": "count counts occurrences",
    "total": "total totals totale totaal gesamt insgesamt summe contexts sample size",
    "share": "share proportion prop percent percentage pct prozent fraction",
}
#: Elsewhere these stand for a missing value, but a variant can be called so.
_ZERO_VARIANTS = ("none", "None", "null", "na", "-")
_MOST_COLUMNS = 100


def plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading[:100].casefold()) or heading.strip()


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    names = {*_HEADINGS["time"].split(), "start"} - {"t"}
    is_full = not below or sum(map(bool, cells)) >= sum(map(bool, below[0][1])) - 1
    return is_full and sum(map(bool, cells)) > 1 and any(plain(cell) in names for cell in cells)


def is_thousands(cell: str) -> bool:
    """In a count, 1,250 cannot have decimals."""
    return bool(re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", cell))


def names_no_variant(cell: str) -> bool:
    return is_missing(cell) and cell not in _ZERO_VARIANTS


def _without_missing(cells: set[str]) -> set[str]:
    known = {cell for cell in cells if not is_missing(cell)}
    are_words = bool(known) and not any(re.search(r"\d", cell) for cell in known)
    return {cell for cell in cells if not names_no_variant(cell)} if are_words else known


@dataclass
class Sheet:
    #: Empty if the table has none.
    header: list[str]
    rows: list[Row]
    decimal: str | None

    @cached_property
    def cells(self) -> dict[int, set[str]]:
        """By column, for those that hold something."""
        width = min(_MOST_COLUMNS, max((len(cells) for _, cells in self.rows), default=0))
        found = {c: _without_missing(set(column(self.rows, c))) for c in range(width)}
        return {c: cells for c, cells in found.items() if cells}

    def value(self, cell: str) -> float | None:
        return None if is_yes_or_no(cell) else number(cell.removesuffix("%").strip(), self.decimal)

    def is_numeric(self, place: int) -> bool:
        cells = sorted(self.cells[place])[:: 1 + len(self.cells[place]) // 500]
        return sum(self.value(cell) is not None for cell in cells) > 0.6 * len(cells)

    def values(self, *places: int) -> list[list[float]]:
        """Of the first rows that have a number in each of these columns."""
        rows = ([self.value("".join(row[c : c + 1])) for c in places] for _, row in self.rows[:500])
        numbers = ([x for x in row if x is not None and math.isfinite(x)] for row in rows)
        return [row for row in numbers if len(row) == len(places)]

    def heading(self, place: int) -> str:
        return "".join(self.header[place : place + 1])

    def title(self, place: int) -> str:
        return quote(self.heading(place)) if self.heading(place) else f"column {place + 1}"

    def name(self, *places: int) -> str:
        """As an option takes them."""
        names = [self.heading(c) for c in places]
        is_safe = all(
            n and "," not in n and not n.isdigit() and self.header.count(n) == 1 for n in names
        )
        return ",".join(names if is_safe else (str(c + 1) for c in places))

    def chosen(self, text: str | None) -> list[int]:
        if not text or (text == "no" and text not in self.header):
            return []
        places, names = [], list(map(plain, self.header))
        width = max(len(self.header), max(self.cells, default=0) + 1)
        for wanted in [text] if text in self.header else map(str.strip, text.split(",")):
            if wanted in self.header and not (wanted.isdigit() and int(wanted[:9]) <= width):
                places.append(self.header.index(wanted))
            elif re.fullmatch(r"[1-9][0-9]{0,3}", wanted) and int(wanted) <= width:
                places.append(int(wanted) - 1)
            elif wanted and plain(wanted) in names:
                places.append(names.index(plain(wanted)))
            else:
                has = f"The header is {quote(self.header, 300)}" if names else f"There are {width}"
                raise fault(f"There is no column {quote(wanted)}. {has}.")
        return places

    def called(self, role: str, among: Sequence[int]) -> list[int]:
        """The column whose heading comes first among the role's usual ones."""
        for name in _HEADINGS[role].split():
            if found := [c for c in among if plain(self.heading(c)) == name]:
                return found[:1]
        words = set(_WORDS.get(role, "").split())
        found = [c for c in among if words & {*re.split(r"[\W_]+", self.heading(c)[:100].lower())}]
        return found if len(found) == 1 else []

    def holds_shares(self, place: int) -> bool:
        cells = sorted(self.cells[place])[:500]
        odd = [c for c in cells if "%" in c or ((self.value(c) or 0) % 1 and not is_thousands(c))]
        return self.is_called_a_share(place) or len(odd) > len(cells) / 3

    def is_called_a_share(self, place: int) -> bool:
        heading = self.heading(place)
        return "%" in heading or (bool(self.called("share", [place])) and len(plain(heading)) > 1)

    def distinct(self, places: Sequence[int]) -> int:
        """How many different rows these columns have."""
        return len({tuple("".join(row[c : c + 1]) for c in places) for _, row in self.rows})
