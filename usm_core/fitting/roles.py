"""What each column of a table of counts is for. In doubt, it asks."""

import re
from dataclasses import dataclass, field

from ..support.errors import ScenarioError, quote
from ..tables.report import Answer, Question, fault
from . import tokens
from .options import Options
from .sheet import Sheet, plain
from .times import read_times
from .tokens import MOST_ANSWERS

_WITH_POINTS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")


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


def assign(sheet: Sheet, options: Options, roles: Roles) -> None:
    for name in vars(roles):
        if name != "against":
            setattr(roles, name, sheet.chosen(getattr(options, name)))

    def free() -> list[int]:
        used = roles.used()
        return [c for c in sheet.cells if c not in used and (sheet.heading(c) or not sheet.header)]

    roles.time = roles.time or _time(sheet, free())
    _ask_about_points(sheet, [*roles.count, *roles.total, *roles.against] or free())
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
    if roles.variant and not (options.count or roles.count or roles.share):
        _beside_variants(sheet, free(), roles)
    if roles.variant and roles.share and not roles.total:
        raise _without_totals(sheet, roles.share[0])
    if not (options.by or roles.by or roles.variant):
        roles.by = _series(sheet, [c for c in free() if not sheet.is_numeric(c)], roles)
    if len(set(used := roles.used())) < len(used):
        twice = next(c for c in used if used.count(c) > 1)
        raise fault(f"{sheet.title(twice)} cannot have two roles.")
    if len(roles.time) > 2 or any(
        len(places) > 1 for places in (roles.total, roles.share, roles.variant)
    ):
        raise fault("time takes one or two columns, and total, share and variant take one each.")


def _ask_about_points(sheet: Sheet, places: list[int]) -> None:
    """Where 2.000 could be two thousand."""
    for c in places:
        cells = sheet.cells.get(c, set())
        odd = [cell for cell in cells if not cell.isdigit()]
        is_doubtful = odd and all(map(_WITH_POINTS.fullmatch, odd))
        if is_doubtful and not (sheet.decimal or sheet.is_called_a_share(c)):
            raise Question(
                f"The point in {quote(min(odd))} could mark thousands, or decimals.",
                Answer("thousands", {"decimal": "comma"}),
                Answer("decimals", {"decimal": "point"}),
            )


def _time(sheet: Sheet, free: list[int]) -> list[int]:
    def times(c: int) -> list[float | None]:
        try:
            return list(read_times(sorted(sheet.cells[c])[:200], sheet.decimal).values())
        except ScenarioError:
            return [2000.0]

    possible = [c for c in free if times(c).count(None) < len(times(c)) / 2]
    ends = sheet.called("start", possible) + sheet.called("end", possible)
    years = [c for c in possible if all(t is None or 500 < t < 2200 for t in times(c))]
    named = sheet.called("time", years) or sheet.called("time", possible)
    # Periods may be numbered, beside the years that they run from and to.
    if len(ends) == 2 and (not named or (named[0] not in years and ends[0] in years)):
        return ends
    if named:
        return named
    if len(years) == 1:
        return years
    if named := sheet.called("time", free):
        return named
    if not possible:
        raise fault("No column holds years, decades, dates or ranges.")
    answers = (
        Answer(f"times in {sheet.title(c)}", {"time": sheet.name(c)}) for c in years or possible
    )
    raise Question("Which column holds the time?", *list(answers)[:MOST_ANSWERS])


def _shares_and_whole(sheet: Sheet, free: list[int]) -> tuple[list[int], list[int]]:
    """The columns of numbers, of either kind."""
    numeric = list(filter(sheet.is_numeric, free))
    shares = list(filter(sheet.holds_shares, numeric))
    ids = [c for c in numeric if re.fullmatch("id|row|index", plain(sheet.heading(c)))]
    return shares, [c for c in numeric if c not in shares + ids]


def _without_totals(sheet: Sheet, shares: int) -> ScenarioError:
    return fault(
        f"{sheet.title(shares)} holds shares, but no column has their totals. A share of 10 tokens "
        "says far less than one of 10,000, so add the totals."
    )


def _beside_variants(sheet: Sheet, free: list[int], roles: Roles) -> None:
    shares, whole = _shares_and_whole(sheet, free)
    key = [*roles.time, *roles.by, *roles.text, *roles.variant]
    is_counted = sheet.distinct(key) > 0.9 * len(sheet.rows)
    shares = list(filter(sheet.is_called_a_share, shares))
    if shares and is_counted and not sheet.called("count", whole):
        # Beside a share, n could be the variant's tokens or all. Only the latter repeats.
        totals = [c for c in sheet.called("total", whole) if _is_alike(sheet, c, roles)]
        if totals or not whole:
            roles.share, roles.total = shares[:1], totals
            return
    words = [c for c in free if not sheet.is_numeric(c)]
    roles.count = tokens.count_column(sheet, whole, key, words)


def _is_alike(sheet: Sheet, place: int, roles: Roles) -> bool:
    """Whether it is the same for all variants in one text."""
    text = [*roles.time, *roles.by, *roles.text]
    return sheet.distinct([*text, place]) == sheet.distinct(text)


def _total(sheet: Sheet, whole: list[int]) -> list[int]:
    """By its heading, or as the sum of the others. Of n and N it is the larger."""
    by_size = sorted(whole, key=lambda c: -sum(value for [value] in sheet.values(c)))
    is_sum = len(whole) > 2 and len(sheet.rows) > 2 and _add_up(sheet, by_size[1:], by_size[:1])
    return sheet.called("total", by_size) or by_size[:1] * is_sum


def _counts(sheet: Sheet, free: list[int], roles: Roles, options: Options) -> None:
    shares, whole = _shares_and_whole(sheet, free)
    if not (roles.total or roles.against):
        roles.total = _total(sheet, whole)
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
            raise Question("Which column counts the variant?", *list(answers)[:MOST_ANSWERS])
        roles.count, roles.share = whole[:1], [] if whole else shares[:1]
    is_token_flag = (
        len(whole) == 1 and not (roles.count or roles.total) and sheet.cells[whole[0]] == {"0", "1"}
    )
    has_many_rows = len(sheet.rows) > 20 * len(sheet.cells.get(roles.time[0], ()))
    if is_token_flag:
        roles.variant = whole
    elif has_many_rows and len(whole) < 2 and not (roles.count or roles.total or roles.share):
        roles.variant = tokens.variant_column(sheet, free, roles.by)
    elif roles.share or (shares and not (roles.count or whole)):
        if not roles.total:
            raise _without_totals(sheet, (roles.share or shares)[0])
    elif not (roles.count or whole or roles.total):
        roles.variant = tokens.variant_column(sheet, free, roles.by)
    elif not (roles.count and (roles.total or roles.against)):
        if len(roles.count + whole) < 2:
            what = "only a total" if roles.total else "counts of only one variant"
            words = [c for c in roles.by + free if c in sheet.cells and not sheet.is_numeric(c)]
            raise Question(
                f"The table has {what}. It needs a variant's counts, and totals or a rival's.",
                *tokens.as_variants(sheet, tokens.with_few_values(sheet, words)),
            )
        _without_total(sheet, whole, shares, roles, bool(options.count))


def _add_up(sheet: Sheet, parts: list[int], total: list[int]) -> bool:
    return bool(total) and all(sum(row[:-1]) == row[-1] for row in sheet.values(*parts, *total))


def _without_total(
    sheet: Sheet, whole: list[int], shares: list[int], roles: Roles, is_chosen: bool
) -> None:
    """The columns of counts may be one for each variant, or a variant's and the total."""
    columns = [*roles.count, *whole]
    pairs = [(a, b) for a in roles.count or columns[:8] for b in whole[:8] if a != b]
    proved = [pair for pair in pairs if any(_is_ratio(sheet, *pair, c) for c in shares[:8])]
    if len(proved) == 1:
        roles.count, roles.total = [proved[0][0]], [proved[0][1]]
        return
    are_named = all(sheet.heading(c) and not sheet.called("count", [c]) for c in columns)
    # A rival that is never outnumbered could be a total under a heading that says nothing.
    rows = sheet.values(*columns[:2])
    could_be_total = len(columns) == 2 and all(a <= b for a, b in rows) and any(a for a, _ in rows)
    is_rival = (are_named and not could_be_total) or any(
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

    flags = tokens.as_variants(sheet, [c for c in columns if sheet.cells.get(c) == {"0", "1"}])
    if proved:
        raise Question(
            "There are several counts with totals.", *(of_total(*pair) for pair in proved)
        )
    if len(columns) == 2:
        raise Question(
            "The second column of counts could be a total, or a rival's.",
            of_total(*columns),
            of_rivals(columns[0]),
            *flags,
        )
    raise Question(
        "There are more than two variants. Which is to be counted?",
        *map(of_rivals, columns[:MOST_ANSWERS]),
        *flags,
    )


def _is_ratio(sheet: Sheet, count: int, total: int, share: int) -> bool:
    rows = [(a / b, c) for a, b, c in sheet.values(count, total, share) if b]
    near = (sum(abs(scale * ratio - c) < 0.006 * scale for ratio, c in rows) for scale in (1, 100))
    return max(near) > 0.9 * len(rows)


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
        *answers[:MOST_ANSWERS],
        Answer("one series", {"by": "no"}),
    )
