"""From a table, however linguists keep it, to series of counts."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from ..support.errors import quote
from ..tables.cells import is_missing
from ..tables.parts import parts_of, pick
from ..tables.report import Answer, ByteLimits, Question, Report, fault
from ..tables.sources import File
from ..tables.table import column
from .options import Options
from .roles import Roles, assign
from .series import Series
from .sheet import Sheet, is_header, is_thousands, names_no_variant, plain
from .times import read_times

MOST_TOKENS = 2_000_000_000
_BLANKS = ("", "-", "–", "—")


@dataclass(frozen=True)
class CountLimits(ByteLimits):
    rows: int = 5_000_000
    series: int = 10_000
    #: In one series, and in all.
    points: int = 10_000
    all_points: int = 5_000_000


@dataclass
class Preview:
    """Filled in as a table is read, so that it can be shown even if the reading fails."""

    header: list[str] = field(default_factory=list)
    rows: list[list[str]] = field(default_factory=list)
    roles: Roles = field(default_factory=Roles)


class _Entry(NamedTuple):
    """A row, with the tokens of each variant in it. NaN is a count that is not known."""

    time: float
    text: str
    tokens: dict[str, float]


def read_counts(
    file: File, options: Options, limits: CountLimits, report: Report, preview: Preview
) -> list[Series]:
    options = replace(options, **{k: v for k, v in file.known.items() if not getattr(options, k)})
    sheet, roles = _sheet(file, options, limits, report), preview.roles
    preview.header, preview.rows = sheet.header, [cells for _, cells in sheet.rows[:5]]
    if not sheet.rows:
        raise fault("There is no row under the header.")
    assign(sheet, options, roles)
    if options.form and not roles.variant:
        raise fault("form picks from a column of variants. For a column of counts, give count.")
    report.notices.append(_described(sheet, roles))
    grouped = defaultdict(list)
    for name, entry in _entries(sheet, roles, options, report):
        grouped[name].append(entry)
    limits.check("series", len(grouped), "series")
    _notice_twins(grouped, "series", report)
    _notice_twins(
        sheet.cells.get(roles.variant[0], ()) if roles.variant else (), "variants", report
    )
    if not grouped:
        raise fault("No row has both a time and a count.")
    if "(blank)" in grouped and {len(e) for n, e in grouped.items() if n != "(blank)"} == {1}:
        raise fault("Each series is named in only one row, as in merged cells. Fill its name down.")
    if not (roles.variant or roles.text):
        grouped.update(_without_repeats(grouped, options, report))
    contrast = _contrast(grouped, options) if roles.variant else None
    found = [_series(name, entries, roles, contrast) for name, entries in grouped.items()]
    limits.check("points", max(len(series.times) for series in found), "counts in one series")
    limits.check("all_points", sum(len(series.times) for series in found), "counts in all")
    if all(series.obstacle for series in found):
        subject = f"{quote(found[0].name)}, like every series," if found[1:] else "The series"
        skipped = [line for line in report.sentences() if ", skipped: " in line]
        raise fault(" ".join([f"{subject} cannot be fitted: {found[0].obstacle}.", *skipped]))
    report.notices += _oddities(found, roles)
    return found


def _oddities(found: list[Series], roles: Roles) -> Iterator[str]:
    times = np.unique(np.concatenate([series.times for series in found]))
    for time, rest in (times[0], times[1:]), (times[-1], times[:-1]):
        if len(rest) > 2 and abs(rest - time).min() > 3 * np.ptp(rest):
            yield f"The time {time:.12g} lies far from all the others. Is it mistyped?"
    if not roles.total and all((series.totals == 100).all() for series in found):
        yield "The counts always add up to 100. If they are percentages, give the real totals."


def _sheet(file: File, options: Options, limits: CountLimits, report: Report) -> Sheet:
    parts = parts_of(file, limits)
    table = pick(parts, options.sheet, parts, "the counts").table(options, report)
    table.drop_titles(lambda *row: options.header != "no" and is_header(*row), report)
    rows = []
    for line, cells in table:
        # Markdown draws a line under its header.
        if all(re.fullmatch(r"(:?-{2,}:?)?", cell) for cell in cells):
            continue
        rows.append((line, [cell.replace("\n", " ") for cell in cells]))
        limits.check("rows", len(rows), "rows")
    if not rows:
        raise fault("There are no rows of two or more cells.")
    first, below = rows[0][1], rows[1:200]
    is_across = _years_in(first) > 2 and not all(_years_in(cells) for _, cells in below[:3])
    if is_across and not (options.time or is_header(first, below)):
        raise fault("The years run across the top. Transpose the table, to give each a row.")
    has_words = any(
        cell
        and not any(map(str.isdigit, cell[:1]))
        and not is_missing(cell)
        and column(below, c)
        and all(other[0].isdigit() for other in column(below, c)[:5])
        for c, cell in enumerate(first[:100])
    )
    if options.header == "no" or not (options.header or has_words or is_header(first, below)):
        return Sheet([], rows, table.decimal)
    # R leaves out the name above its column of row names.
    lacks_corner = bool(below) and all(len(cells) == len(first) + 1 for _, cells in below)
    header = [""] * lacks_corner + first
    return Sheet(header, [row for row in rows if row[1] != first], table.decimal)


def _years_in(cells: list[str]) -> int:
    return sum(bool(re.match(r"(1\d|20)\d\d(?!\d)", cell)) for cell in cells)


def _notice_twins(names: Iterable[str], kind: str, report: Report) -> None:
    """Names that differ only in letter case or punctuation may be meant as one."""
    seen: dict[str, str] = {}
    for name in sorted(names):
        if (twin := seen.setdefault(plain(normalize("NFKC", name)), name)) != name:
            report.notices.append(f"{quote(twin)} and {quote(name)} were read as two {kind}.")
            return


def _described(sheet: Sheet, roles: Roles) -> str:
    phrases = {
        "time": "Times are from",
        "count": "counts from",
        "share": "shares from",
        "total": "totals from",
        "against": "the rival's counts from",
        "variant": "variants from",
        "by": "series from",
        "text": "texts from",
    }
    given = ((text, getattr(roles, name)) for name, text in phrases.items())
    return (
        ", ".join(f"{text} {' and '.join(map(sheet.title, at))}" for text, at in given if at) + "."
    )


def _entries(
    sheet: Sheet, roles: Roles, options: Options, report: Report
) -> Iterator[tuple[str, _Entry]]:
    times = [read_times(sheet.cells.get(c, ()), sheet.decimal) for c in roles.time]
    numbers = [*roles.count, *roles.total, *roles.share, *roles.against]
    word = " + ".join(filter(None, map(sheet.heading, roles.count)))
    word = word if word and not sheet.called("count", roles.count) else "the variant"
    rival = " + ".join(filter(None, map(sheet.heading, roles.against))) or "the rest"
    rival = rival if rival != word else "the rest"
    scale = _scale_of_shares(sheet, roles.share[0]) if roles.share else 1
    width = max(roles.used()) + 1
    for line, cells in sheet.rows:
        cells = cells + [""] * (width - len(cells))
        _settle_blanks(cells, roles, options, line)
        lacks_variant = any(names_no_variant(cells[c]) for c in roles.variant)
        is_unknown = _lacks(cells, numbers)
        if lacks_variant or _lacks(cells, roles.time) or (is_unknown and not roles.variant):
            report.count("Rows with a blank or NA where it is needed, skipped")
            continue
        moments = [known[cells[c]] for c, known in zip(roles.time, times, strict=True)]
        if None in moments:
            cell = cells[roles.time[moments.index(None)]]
            if cell.casefold().strip(":") in ("total", "totals", "sum", "all", "grand total"):
                report.count("Rows of totals, skipped")
                continue
            raise fault(
                f"{quote(cell)} is no year, decade, date or range, such as 1850, 1850s, "
                "1850-04-30 or 1850-1870.",
                line,
            )
        name, text = (
            " / ".join(cells[c] or "(blank)" for c in places) for places in (roles.by, roles.text)
        )
        time = sum(filter(None, moments)) / len(moments)
        if is_unknown:
            # Without it, the other variants' rows would say that this one was never used.
            report.count("Unknown counts, whose rivals at that time are also skipped")
            yield name, _Entry(time, text, {cells[roles.variant[0]]: math.nan})
            continue
        count = sum(_count(sheet, cells[c], line) for c in roles.count)
        total = sum(_count(sheet, cells[c], line) for c in roles.total)
        if roles.share:
            count = _of_share(sheet, cells[roles.share[0]], scale, total, line)
        if roles.variant:
            tokens = {cells[roles.variant[0]]: count if roles.count or roles.share else 1}
        elif roles.total:
            if count > total:
                raise fault(
                    f"The count, {count:,.0f}, is above its total, {total:,.0f}. If that column "
                    "counts a rival, give it as the against option.",
                    line,
                )
            tokens = {word: count, rival: total - count}
        else:
            tokens = {word: count, rival: sum(_count(sheet, cells[c], line) for c in roles.against)}
        yield name, _Entry(time, text, tokens)


def _lacks(cells: list[str], places: list[int]) -> bool:
    return any(is_missing(cells[c]) or cells[c] in _BLANKS for c in places)


def _settle_blanks(cells: list[str], roles: Roles, options: Options, line: int) -> None:
    """A pivot table leaves its zeros blank, and a printed one has dashes."""
    counts = [*roles.count, *roles.against]
    blank = [c for c in counts if cells[c] in _BLANKS]
    is_named = any(cells[c] for c in roles.variant)
    if not blank or not (is_named or any(cells[c][:1].isdigit() for c in counts + roles.total)):
        return
    if not options.blanks:
        raise Question(
            "A count is blank or a dash.",
            Answer("no tokens", {"blanks": "zero"}),
            Answer("a count that is not known, whose row is skipped", {"blanks": "unknown"}),
            line=line,
        )
    for c in blank * (options.blanks == "zero"):
        cells[c] = "0"


def _count(sheet: Sheet, cell: str, line: int) -> float:
    value = sheet.value(cell.replace(",", "") if is_thousands(cell) and not sheet.decimal else cell)
    if value is None or "%" in cell or not 0 <= value <= MOST_TOKENS or value % 1:
        is_share = value is not None and ("%" in cell or 0 < value % 1 < 1)
        advice = " Shares need the share option and totals, and rates cannot be used." * is_share
        raise fault(
            f"A count is a whole number from 0 to {MOST_TOKENS:,}, but one is {quote(cell)}."
            + advice,
            line,
        )
    return value


def _scale_of_shares(sheet: Sheet, place: int) -> float:
    cells, heading = sheet.cells.get(place, set()), sheet.heading(place).casefold()
    is_marked = any(mark in heading for mark in ("%", "percent", "pct", "prozent")) or any(
        "%" in c for c in cells
    )
    return 100 if is_marked or any((sheet.value(cell) or 0) > 1 for cell in cells) else 1


def _of_share(sheet: Sheet, cell: str, scale: float, total: float, line: int) -> float:
    value = sheet.value(cell)
    if value is None or not 0 <= value <= scale:
        raise fault(f"A share lies between 0 and {scale}, but one is {quote(cell)}.", line)
    return round(value / scale * total)


def _without_repeats(
    grouped: dict[str, list[_Entry]], options: Options, report: Report
) -> dict[str, list[_Entry]]:
    """The same tokens in several binnings would be counted several times."""
    firsts, example = {}, None
    for name, entries in grouped.items():
        steps = np.sign(np.diff([entry.time for entry in entries]))
        turns = np.flatnonzero(steps == -np.sign(steps.sum() or 1)) + 1
        # Rows in no order turn about at every other step.
        if len(turns) and turns[0] > 2 and len(turns) < len(entries) / 4:
            firsts[name], example = entries[: turns[0]], example or (name and quote(name))
    repeats = sum(len(each) - len({e.time for e in each}) for each in grouped.values())
    if firsts and options.repeats == "first":
        report.count(
            "Rows after a series' first run, skipped",
            sum(len(grouped[n]) - len(e) for n, e in firsts.items()),
        )
        return firsts
    if firsts and repeats and not options.repeats:
        raise Question(
            f"{example or 'The series'} goes through its times more than once. If those are "
            "other series, give the by option.",
            Answer(
                "the first run alone, as the rest bin the same tokens again", {"repeats": "first"}
            ),
            Answer("further texts", {"repeats": "texts"}),
        )
    report.count("Rows that share their time with another, read as separate texts", repeats)
    return {}


def _contrast(
    grouped: dict[str, list[_Entry]], options: Options
) -> tuple[list[str], list[str]] | None:
    """The variants that are counted and their rivals. None if each series has its own two."""
    uses = Counter(v for entries in grouped.values() for entry in entries for v in entry.tokens)

    def among(text: str | None) -> list[str]:
        wanted = (
            [text] if text in uses else [word.strip() for word in (text or "").split(",") if word]
        )
        if unknown := [word for word in wanted if word not in uses]:
            raise fault(
                f"There is no variant {quote(unknown[0])}. There are {quote(list(uses), 200)}."
            )
        return [word for word in wanted if word]

    forms, rivals = among(options.form), among(options.against)
    if set(forms) & set(rivals):
        raise fault("A variant cannot be counted against itself.")
    if forms:
        return forms, rivals or [word for word in uses if word not in forms]
    if len(left := [word for word in uses if word not in rivals]) == 1 and rivals:
        return left, rivals
    if not rivals and len(uses) == 2:
        # Series with the same two variants must count the same one, or they cannot be compared.
        pooled = [entry for entries in grouped.values() for entry in entries]
        later, earlier = _latest_first(uses, pooled)
        return [later], [earlier]
    if not rivals and all(
        len({v for e in each for v in e.tokens}) < 3 for each in grouped.values()
    ):
        return None
    common = [word for word, _ in uses.most_common(8) if word not in rivals]
    raise Question(
        f"There are {len(uses):,} variants. Which is to be counted? The against option narrows its "
        "rivals.",
        *(Answer(f"{quote(word)} against the rest", {"form": word}) for word in common),
    )


def _series(
    name: str, entries: list[_Entry], roles: Roles, contrast: tuple[list[str], list[str]] | None
) -> Series:
    if not contrast:
        words = list(dict.fromkeys(word for entry in entries for word in entry.tokens))
        # Of a column's two variants, the later one is counted.
        words = _latest_first(words, entries) if roles.variant else words
        contrast = words[:1], words[1:]
    points: dict[tuple[float, str | int], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for n, entry in enumerate(entries):
        # Tokens add up within a text, whereas each row of counts is a text unless it names one.
        point = points[entry.time, entry.text if roles.variant or roles.text else n]
        for side, words in enumerate(contrast):
            point[side] += sum(entry.tokens.get(word, 0) for word in words)
    rows = sorted((time, a, a + b) for (time, _), (a, b) in points.items() if a + b > 0)
    times, counts, totals = np.array(rows, float).reshape(-1, 3).T
    if len(totals) and totals.max() > MOST_TOKENS:
        raise fault(f"The limit is {MOST_TOKENS:,} tokens in one count.")
    counted, rest = (" + ".join(words) if 0 < len(words) < 4 else "the rest" for words in contrast)
    return Series(name or counted, (counted, rest), times, counts, totals)


def _latest_first(words: Iterable[str], entries: list[_Entry]) -> list[str]:
    return sorted(words, key=lambda word: -_mean_time(entries, word))


def _mean_time(entries: list[_Entry], word: str) -> float:
    uses = [(e.time, e.tokens[word]) for e in entries if e.tokens.get(word, 0) > 0]
    return math.fsum(time * n for time, n in uses) / (sum(n for _, n in uses) or 1)
