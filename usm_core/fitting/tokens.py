"""Tables in which a column names the variant: a row for each token, or for each variant's count."""

import re

from ..tables.report import Answer, Question, fault
from .sheet import Sheet, plain

MOST_ANSWERS = 8


def as_variants(sheet: Sheet, places: list[int]) -> list[Answer]:
    answers = (Answer(f"variants in {sheet.title(c)}", {"variant": sheet.name(c)}) for c in places)
    return list(answers)[:MOST_ANSWERS]


def with_few_values(sheet: Sheet, places: list[int]) -> list[int]:
    return [c for c in places if 1 < len(sheet.cells.get(c, ())) <= min(50, len(sheet.rows) / 2)]


def variant_column(sheet: Sheet, free: list[int], series: list[int]) -> list[int]:
    """`series` were taken to name the series, but could name the variants after all."""
    possible = with_few_values(sheet, free)
    if len(possible) == 1:
        return possible
    possible.sort(key=lambda c: not re.search("type$|form|variant", plain(sheet.heading(c))))
    if not (possible := possible or with_few_values(sheet, series)):
        raise fault(
            "No column holds counts, and none names a few variants. A count needs a cell of its "
            "own, with no total or percentage in it."
        )
    raise Question("Which column names each token's variant?", *as_variants(sheet, possible))


def count_column(sheet: Sheet, whole: list[int], key: list[int], words: list[int]) -> list[int]:
    """Counts have one row for each `key`, or for each with the other columns of `words`."""
    named = sheet.called("count", whole) or sheet.called("total", whole)
    # A column that numbers or quotes the tokens would make any row unique.
    factors = [c for c in words if 2 * len(sheet.cells[c]) <= len(sheet.rows)]
    is_counted = sheet.distinct(key + factors * bool(named)) > 0.9 * len(sheet.rows)
    if is_counted and named:
        return named
    if doubtful := named or whole * is_counted:
        counts = [Answer(f"counts in {sheet.title(c)}", {"count": sheet.name(c)}) for c in doubtful]
        raise Question(
            "A row could be one token, or count several.",
            *counts[:MOST_ANSWERS],
            Answer("one token in each row", {"count": "no"}),
        )
    return []
