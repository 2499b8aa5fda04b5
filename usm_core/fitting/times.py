"""Times as linguists write them, as years or in the table's own unit."""

import re
from calendar import isleap
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime
from itertools import pairwise

from ..support.errors import quote
from ..tables.cells import number
from ..tables.report import fault

_ABOUT = re.compile(r"^(c|ca|circa|about|approx)\.? ?(?=\d)|^~|\?$|^[\[(]|[\])]$| ?(ad|ce)$|^ad ")
_ISO = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ t][\d:.+z-]*)?")
_LOCAL = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?: [\d:]*)?")
_RANGE = re.compile(r"(\d{1,4})(s?) ?(?:[-–—/_,]|to|\.\.) ?(\d{1,4})(s?)")
_WORDED = ("%d %B %Y", "%d %b %Y", "%B %d, %Y", "%b %d, %Y", "%B %Y", "%b %Y", "%d-%b-%Y", "%b-%Y")
_MONTH = r"(1\d{3}|20\d\d)(0[1-9]|1[0-2])"
#: Centuries, months and days without their dashes, and years with a comma for thousands.
_OF_COLUMNS = {
    r"(\d\d?)00s": r"\g<1>00-\g<1>99",
    _MONTH: r"\1-\2-15",
    _MONTH + r"([0-3]\d)": r"\1-\2-\3",
    r"(?:([12]),)?(\d{3})": r"\1\2",
}


def read_times(cells: Collection[str], decimal: str | None) -> dict[str, float | None]:
    """For each cell its time, or None. A period is its middle.

    The whole column says whether 1901-05 is a month or five years, and which part of 3/4/1901 is
    the day.
    """
    plain = {
        cell: _ABOUT.sub("", cell[:60].lower().replace("'", "").replace("’", "")) for cell in cells
    }
    plain = _spelled_out(plain)
    ranges = [found for text in plain.values() if (found := _RANGE.fullmatch(text))]
    are_months = all(len(r[1]) == 4 and len(r[3]) < 3 and 0 < int(r[3]) < 13 for r in ranges)
    # As years, 1801-05 and 1806-10 follow each other.
    ends = sorted((int(r[1]), int(r[1][:2] + r[3])) for r in ranges)
    if len(ends) > 1 and all(a < b and c - b in (0, 1) for (a, b), (c, _) in pairwise(ends)):
        are_months = False
    dates = [found for text in plain.values() if (found := _LOCAL.fullmatch(text))]
    day_first = any(int(found[1]) > 12 or "." in found[0] for found in dates)
    month_first = any(int(found[2]) > 12 for found in dates)
    if not (day_first or month_first) and (odd := [d[0] for d in dates if int(d[1]) != int(d[2])]):
        raise fault(
            f"In {quote(odd[0])} either number could be the day. Write dates as 1901-04-30."
        )
    serials = sorted(text for text in plain.values() if re.fullmatch(r"\d{5}", text))
    if serials and (dates or any(map(_ISO.fullmatch, plain.values()))):
        raise fault(
            f"Among dates, {quote(serials[0])} is a spreadsheet's number for one. Retype it."
        )
    return {cell: _time(text, decimal, are_months, day_first) for cell, text in plain.items()}


def _spelled_out(texts: dict[str, str]) -> dict[str, str]:
    """Forms that mean something else alone, but not when a whole column has them."""
    timed = [text for text in texts.values() if re.search(r"\d", text)]
    for form, meaning in _OF_COLUMNS.items():
        if len(timed) > 1 and all(re.fullmatch(form, text) for text in timed):
            return {cell: re.sub(f"^{form}$", meaning, text) for cell, text in texts.items()}
    return texts


def _time(text: str, decimal: str | None, are_months: bool, day_first: bool) -> float | None:
    with suppress(ValueError):
        if found := _ISO.fullmatch(text):
            return _year(date(*map(int, found.groups())))
        if found := _LOCAL.fullmatch(text):
            a, b, year = map(int, found.groups())
            return _year(date(year, b, a) if day_first else date(year, a, b))
    if (found := _RANGE.fullmatch(text)) and not ("," in text and len(found[1]) != len(found[3])):
        if are_months:
            return int(found[1]) + (int(found[3]) - 0.5) / 12
        first, last = int(found[1]), int(found[1][: -len(found[3])] + found[3])
        last += 10 ** len(found[3]) * (last < first and len(found[3]) < len(found[1]))
        if first <= last and ("," not in text or first > 999):
            return float(first + last + 9 * bool(found[4])) / 2
    if found := re.fullmatch(r"(\d{2,3}0)s", text):
        return int(found[1]) + 4.5
    if found := re.fullmatch(r"(\d\d?)(?:st|nd|rd|th)?[ -]?c(?:ent(?:ury)?)?\.?|c(\d\d?)th", text):
        return 100 * int(found[1] or found[2]) - 50
    if found := re.fullmatch(r"(\d{4})[ -]?q([1-4])", text):
        return int(found[1]) + (int(found[2]) - 0.5) / 4
    if found := re.fullmatch(r"(\d{1,5}) ?bce?", text):
        return -int(found[1])
    if not re.search(r"\d", text):
        return None
    if (value := number(text, decimal)) is not None:
        return value if abs(value) < 1e15 else None
    for form in _WORDED:
        with suppress(ValueError):
            return _year(datetime.strptime(text, form).date())
    return None


def _year(day: date) -> float:
    return day.year + (day.timetuple().tm_yday - 0.5) / (365 + isleap(day.year))
