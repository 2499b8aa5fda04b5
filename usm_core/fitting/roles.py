"""What each column of a table of counts is for. In doubt, it asks."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..support.errors import ScenarioError, quote
from ..tables.cells import is_missing, is_yes_or_no, number
from ..tables.report import Answer, Question, fault
from ..tables.table import Row, column
from .options import Options
from .times import read_times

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
_MOST_COLUMNS, _MOST_ANSWERS = 100, 8


@dataclass
class Roles:
    """The columns for each option that names some. It is filled in even if the reading fails."""

    time: list[int] = field(default_factory=list)
    count: list[int] = field(default_factory=list)
    total: list[int] = field(default_factory=list)
    share: list[int] = field(default_factory=list)
    variant: list[int] = field(default_factory=list)
    against: list[int] = field(default_factory=list)
    by: list[int] = field(default_factory=list)
    text: list[int] = field(default_factory=list)

    def used(self) -> list[int]:
        return [place for places in vars(self).values() for place in places]


def plain(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading[:100].casefold()) or heading.strip()


def is_header(cells: Sequence[str], below: Sequence[Row]) -> bool:
    names = {*_HEADINGS["time"].split(), "start"} - {"t"}
    is_full = not below or sum(map(bool, cells)) >= sum(map(bool, below[0][1])) - 1
    return is_full and sum(map(bool, cells)) > 1 and any(plain(cell) in names for cell in cells)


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
        found = {
            c: {x for x in set(column(self.rows, c)) if not is_missing(x)} for c in range(width)
        }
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
        return []


def assign(sheet: Sheet, options: Options, roles: Roles) -> None:
    for name in vars(roles):
        if name != "against":
            setattr(roles, name, sheet.chosen(getattr(options, name)))

    def free() -> list[int]:
        used = roles.used()
        return [c for c in sheet.cells if c not in used and (sheet.heading(c) or not sheet.header)]

    roles.time = roles.time or _time(sheet, free())
    if not options.text:
        roles.text = sheet.called("text", free())
    if not options.by:
        roles.by = sheet.called("by", [c for c in free() if not sheet.is_numeric(c)])
    if not (
        roles.variant
        or roles.total
        or roles.share
        or (roles.count and options.against and not options.form)
    ):
        roles.variant = sheet.called("variant", free())
    if not roles.variant:
        roles.against = sheet.chosen(options.against)
        _counts(sheet, free(), roles, options)
    if roles.variant and not roles.count:
        numeric = list(filter(sheet.is_numeric, free()))
        roles.count = sheet.called("count", numeric) or sheet.called("total", numeric)
    if not (options.by or roles.by or roles.variant):
        roles.by = _series(sheet, [c for c in free() if not sheet.is_numeric(c)], roles)
    if len(set(used := roles.used())) < len(used):
        twice = next(c for c in used if used.count(c) > 1)
        raise fault(f"{sheet.title(twice)} cannot have two roles.")
    if len(roles.time) > 2 or any(
        len(places) > 1 for places in (roles.total, roles.share, roles.variant)
    ):
        raise fault("time takes one or two columns, and total, share and variant take one each.")


def _time(sheet: Sheet, free: list[int]) -> list[int]:
    def times(c: int) -> list[float | None]:
        try:
            return list(read_times(sorted(sheet.cells[c])[:200], sheet.decimal).values())
        except ScenarioError:
            return [2000.0]

    possible = [c for c in free if times(c).count(None) < len(times(c)) / 2]
    ends = sheet.called("start", possible) + sheet.called("end", possible)
    if found := sheet.called("time", possible) or ends * (len(ends) == 2):
        return found
    years = [c for c in possible if all(t is None or 500 < t < 2200 for t in times(c))]
    if len(years) == 1:
        return years
    if named := sheet.called("time", free):
        return named
    if not possible:
        raise fault("No column holds years, decades, dates or ranges.")
    answers = (
        Answer(f"times in {sheet.title(c)}", {"time": sheet.name(c)}) for c in years or possible
    )
    raise Question("Which column holds the time?", *list(answers)[:_MOST_ANSWERS])


def _counts(sheet: Sheet, free: list[int], roles: Roles, options: Options) -> None:
    numeric = list(filter(sheet.is_numeric, free))
    shares = [c for c in numeric if _holds_shares(sheet, c)]
    whole = [
        c
        for c in numeric
        if c not in shares and not re.fullmatch("id|row|index", plain(sheet.heading(c)))
    ]
    if not (roles.total or roles.against):
        roles.total = sheet.called("total", whole)
    whole = [c for c in whole if c not in roles.total]
    if not (roles.count or roles.share):
        roles.count = sheet.called("count", whole) * bool(
            roles.total or roles.against or len(whole) < 3
        )
    whole = [c for c in whole if c not in roles.count]
    if not (roles.count or roles.share) and (roles.total or roles.against):
        if len(whole) > 2 or (len(whole) == 2 and not _add_up(sheet, whole, roles.total)):
            answers = (
                Answer(f"counts of {sheet.title(c)}", {"count": sheet.name(c)}) for c in whole
            )
            raise Question("Which column counts the variant?", *list(answers)[:_MOST_ANSWERS])
        roles.count, roles.share = whole[:1], [] if whole else shares[:1]
    is_token_flag = (
        len(whole) == 1 and not (roles.count or roles.total) and sheet.cells[whole[0]] == {"0", "1"}
    )
    has_many_rows = len(sheet.rows) > 20 * len(sheet.cells.get(roles.time[0], ()))
    if is_token_flag:
        roles.variant = whole
    elif has_many_rows and len(whole) < 2 and not (roles.count or roles.total or roles.share):
        roles.variant = _variant(sheet, free)
    elif roles.share or (shares and not (roles.count or whole)):
        if not roles.total:
            raise fault(
                f"{sheet.title((roles.share or shares)[0])} holds shares, but no column has their "
                "totals. A share of 10 tokens says far less than one of 10,000, so add the totals."
            )
    elif not (roles.count or whole or roles.total):
        roles.variant = _variant(sheet, free)
    elif not (roles.count and (roles.total or roles.against)):
        _without_total(sheet, whole, shares, roles, bool(options.count))


def _holds_shares(sheet: Sheet, place: int) -> bool:
    if "%" in sheet.heading(place) or (
        sheet.called("share", [place]) and len(plain(sheet.heading(place))) > 1
    ):
        return True
    cells = sorted(sheet.cells[place])[:500]
    odd = [c for c in cells if "%" in c or ((sheet.value(c) or 0) % 1 and not is_thousands(c))]
    return len(odd) > len(cells) / 3


def is_thousands(cell: str) -> bool:
    """In a count, 1,250 cannot have decimals."""
    return bool(re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", cell))


def _add_up(sheet: Sheet, parts: list[int], total: list[int]) -> bool:
    return bool(total) and all(sum(row[:-1]) == row[-1] for row in sheet.values(*parts, *total))


def _without_total(
    sheet: Sheet, whole: list[int], shares: list[int], roles: Roles, is_chosen: bool
) -> None:
    """The columns of counts may be one for each variant, or a variant's and the total."""
    columns = [*roles.count, *whole]
    if len(columns) < 2:
        what = "only a total" if roles.total else "counts of only one variant"
        raise fault(
            f"The table has {what}. It needs a variant's counts, and totals or a rival's counts."
        )
    pairs = [(a, b) for a in roles.count or columns[:8] for b in whole[:8] if a != b]
    proved = [pair for pair in pairs if any(_is_ratio(sheet, *pair, c) for c in shares[:8])]
    if len(proved) == 1:
        roles.count, roles.total = [proved[0][0]], [proved[0][1]]
        return
    are_named = all(sheet.heading(c) and not sheet.called("count", [c]) for c in columns)
    is_rival = are_named or any(
        plain(sheet.heading(c)) in ("outgoing", "old", "other", "conservative") for c in whole
    )
    if is_rival and not proved and (len(columns) == 2 or is_chosen):
        roles.against = [c for c in columns if c not in (roles.count or columns[:1])]
        roles.count = roles.count or columns[:1]
        return

    def of_total(a: int, b: int) -> Answer:
        options = {"count": sheet.name(a), "total": sheet.name(b)}
        return Answer(f"{sheet.title(a)} out of a total in {sheet.title(b)}", options)

    def of_rivals(a: int) -> Answer:
        rest = [c for c in columns if c != a]
        rivals = sheet.title(rest[0]) if len(rest) == 1 else "the rest"
        return Answer(
            f"{sheet.title(a)} against {rivals}",
            {"count": sheet.name(a), "against": sheet.name(*rest)},
        )

    if proved:
        raise Question(
            "There are several counts with totals.", *(of_total(*pair) for pair in proved)
        )
    if len(columns) == 2:
        raise Question(
            "The second column of counts could be a total, or a rival's.",
            of_total(*columns),
            of_rivals(columns[0]),
        )
    raise Question(
        "There are more than two variants. Which is to be counted?",
        *map(of_rivals, columns[:_MOST_ANSWERS]),
    )


def _is_ratio(sheet: Sheet, count: int, total: int, share: int) -> bool:
    rows = [(a / b, c) for a, b, c in sheet.values(count, total, share) if b]
    near = (sum(abs(scale * ratio - c) < 0.006 * scale for ratio, c in rows) for scale in (1, 100))
    return max(near) > 0.9 * len(rows)


def _variant(sheet: Sheet, free: list[int]) -> list[int]:
    """In a table with a row for each token."""
    possible = [c for c in free if 1 < len(sheet.cells[c]) <= min(50, len(sheet.rows) / 2)]
    if len(possible) == 1:
        return possible
    possible.sort(key=lambda c: not re.search("type$|form|variant", plain(sheet.heading(c))))
    if not possible:
        raise fault("No column holds counts, and none names a few variants.")
    answers = (
        Answer(f"variants in {sheet.title(c)}", {"variant": sheet.name(c)}) for c in possible
    )
    raise Question("Which column names each token's variant?", *list(answers)[:_MOST_ANSWERS])


def _series(sheet: Sheet, free: list[int], roles: Roles) -> list[int]:
    """A column of names that each come at many times, and that share those times."""
    times = len(sheet.cells.get(roles.time[0], ()))
    possible = [
        c
        for c in free
        if 1 < len(sheet.cells[c]) <= len(sheet.rows) / 3 and times < len(sheet.rows)
    ]
    if len(possible) < 2:
        return possible
    answers = [
        Answer(f"a series for each of {sheet.title(c)}", {"by": sheet.name(c)}) for c in possible
    ]
    raise Question(
        "Which column names the series?",
        *answers[:_MOST_ANSWERS],
        Answer("one series", {"by": "no"}),
    )
