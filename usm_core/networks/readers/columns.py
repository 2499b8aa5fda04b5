"""Which columns of an edge list hold a tie's ends and its weight. In doubt, it asks."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ...support.errors import quote
from ..ties import fault
from .text import Row, number

_ENDS = [
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("source", "destination"), ("ego", "alter"), ("sender", "receiver"), ("sender", "recipient")),
    *(("origin", "destination"), ("tail", "head"), ("speaker", "listener"), ("i", "j"), ("u", "v")),
]
_WEIGHTS = ("weight", "weights", "value", "strength", "count", "frequency", "freq", "w", "wt")
#: Numbers in these columns are not weights, and their zeros are not missing ties.
_NOT_WEIGHTS = re.compile(r"t|id|key|index|type|kind|label|year|day|wave|start|end|(time|date).*")
_TIMES = re.compile(r"(^|[_ .])(t|time|timestamp|date|datetime|day|year)$", re.IGNORECASE)
#: Columns past this many are not considered.
_MOST = 30
_ASK = "Give the columns option."


class Columns(NamedTuple):
    source: int
    target: int
    weight: int | None = None
    #: In SocioPatterns files, the columns with each end's class.
    classes: tuple[int, ...] = ()


def _plain(cells: Sequence[str]) -> list[str]:
    return [re.sub(r"[\W_]+", "", cell[:100].casefold()) for cell in cells[:_MOST]]


def values(rows: Sequence[Row], column: int) -> list[str]:
    return [cells[column] for _, cells in rows if column < len(cells) and cells[column]]


def is_numeric(rows: Sequence[Row], column: int) -> bool:
    """One dirty cell does not make a column text."""
    cells = values(rows, column)
    return bool(cells) and sum(number(cell) is not None for cell in cells) >= 0.8 * len(cells)


def is_counter(cells: Sequence[str]) -> bool:
    """Rising whole numbers, as row names are even after some rows were filtered out."""
    numbers = [int(cell) for cell in cells if cell.isascii() and cell.isdigit() and len(cell) < 19]
    return 0 < len(numbers) == len(cells) and numbers == sorted(set(numbers))


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose names say that they are a tie's ends."""
    names = [re.sub(r"(?<=.)(node)?(id|name)?$", "", name, count=1) for name in _plain(header)]
    for source, target in _ENDS:
        if source in names and target in names:
            return names.index(source), names.index(target)
    return None


def are_twins(first: str, second: str) -> bool:
    """Names such as node1 and node2, or person_a and person_b."""
    a, b = _plain([first, second])
    return len(a) > 1 and a[:-1] == b[:-1] and a[-1] + b[-1] in ("12", "ab") and not a.isdigit()


def chosen(text: str, header: Sequence[str] | None) -> Columns:
    """From the columns option."""
    names, places = _plain(header or []), []
    for wanted in (part.strip() for part in text.split(",")):
        if re.fullmatch(r"[1-9][0-9]{0,5}", wanted):
            places.append(int(wanted) - 1)
        elif (name := _plain([wanted])[0]) in names:
            places.append(names.index(name))
        else:
            raise fault(f"There is no column {quote(wanted)}. The header is {quote(header)}.")
    if len(set(places)) != len(places) or len(places) not in (2, 3):
        raise fault(f"columns must be two ends and perhaps a weight, but is {quote(text)}.")
    return Columns(places[0], places[1], places[2] if len(places) == 3 else None)


def by_name(header: list[str], sample: list[Row], line: int) -> Columns:
    names = _plain(header)
    ends = named_ends(header) or _likely_ends(header, sample)
    if not ends:
        raise fault(f"Which of {quote(header, 200)} are a tie's ends? {_ASK}", line)
    others = {name: c for c, name in enumerate(names) if name and c not in ends}
    for name in _WEIGHTS:
        if name in others:
            return Columns(*ends, others[name])
    numeric = [
        c for n, c in others.items() if is_numeric(sample, c) and not _NOT_WEIGHTS.fullmatch(n)
    ]
    if len(numeric) > 1 and any(number(cell) == 0 for c in numeric for cell in values(sample, c)):
        raise fault(
            f"Any of {quote([header[c] for c in numeric], 200)} could be the weight, whose zeros "
            f"mean no tie. {_ASK}",
            line,
        )
    return Columns(*ends, numeric[0] if len(numeric) == 1 else None)


def _likely_ends(header: list[str], sample: list[Row]) -> tuple[int, int] | None:
    """Under names that say nothing, the ends are the columns that hold the same nodes."""
    names = _plain(header)
    free = [c for c, name in enumerate(names) if name and name not in _WEIGHTS]
    free = [c for c in free if not _TIMES.search(header[c][:100])]
    textual = [c for c in free if not is_numeric(sample, c)]
    if len(free) < 2 or not (names[0] or is_numeric(sample, 0) or textual):
        # Numbers under a blank corner and beside names: a matrix of people by events.
        return None
    if len(free) == 2 or (len(textual) == 2 and textual[1] == textual[0] + 1):
        return (free[0], free[1]) if len(free) == 2 else (textual[0], textual[1])
    nodes = {c: set(values(sample, c)) for c in free}
    shared = {pair: len(nodes[pair[0]] & nodes[pair[1]]) for pair in combinations(free, 2)}
    (best, most), (_, second) = sorted(shared.items(), key=lambda item: -item[1])[:2]
    first_two = (free[0], free[1])
    if are_twins(header[free[0]], header[free[1]]) or names[free[0]] + names[free[1]] == "01":
        return first_two
    if is_counter(values(sample, free[0])) and len(sample) > 2:
        # A row number shares values with any column of small numbers.
        return (free[1], free[2]) if are_twins(header[free[1]], header[free[2]]) else None
    stands_out = most > 1.5 * second and (best == first_two or not shared[first_two])
    return best if stands_out else None


def by_content(sample: list[Row]) -> Columns:
    """With no header: i j, i j weight, or SocioPatterns' t i j, each perhaps with more after it."""
    filled = sorted({c for _, cells in sample for c, cell in enumerate(cells[:_MOST]) if cell})
    if len(filled) < 3:
        return (
            Columns(filled[0], filled[-1] if len(filled) == 2 else filled[0] + 1)
            if filled
            else Columns(0, 1)
        )
    a, b, c = filled[:3]
    first, second, third = (values(sample, column) for column in (a, b, c))
    is_text = [not is_numeric(sample, column) for column in filled]
    if _is_clock(first, second, third) or is_text[:3] == [False, True, True]:
        return Columns(b, c, None, tuple(filled[3:]) if len(filled) == 5 else ())
    widths = {sum(map(bool, cells)) for _, cells in sample}
    line, widest = max(sample, key=lambda row: len(row[1]))
    if is_text[2] and (len(widths) > 1 or sum(is_text) > 3):
        raise fault(
            f"This row has more names than two: {quote(widest)}. Quote names that hold spaces, or "
            "give the columns option.",
            line,
        )
    if len(filled) > 5 or max(widths) - min(widths) > 1:
        raise fault(
            f"This row has {max(widths)} cells, so the file is no plain edge list, and no square "
            "matrix either. Give the columns option, or the delimiter if names hold spaces.",
            line,
        )
    if other := _other_reading(first, second, third, is_text[2]):
        raise fault(
            f"The ends could be columns 1,2 or {other}. Give the columns option.", sample[0][0]
        )
    is_weight = not is_text[2] and not all(map(_is_unix_time, third))
    return Columns(a, b, c if is_weight else None)


def _other_reading(first: list[str], second: list[str], third: list[str], is_text: bool) -> str:
    """The columns that could be the ends just as well as the first two, if any."""
    a, b, c = set(first), set(second), set(third)
    if is_text and a & c and not a & b:
        return "1,3"
    is_index = is_counter(first) and int(first[-1]) <= len(first) and not is_counter(second)
    return (
        "2,3"
        if len(first) > 5 and (is_index or len(b & c) > max(len(b) / 2, 2 * len(a & b)))
        else ""
    )


def _is_unix_time(cell: str) -> bool:
    time = number(cell) or 0
    return 5e8 < time < 4e9 or 5e11 < time < 4e12


def _is_clock(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the first column is Unix time, or SocioPatterns' clock, which ticks every 20 s."""
    if all(map(_is_unix_time, first)):
        # Some sites' ids look like times, but then the second column's do too.
        return not any(map(_is_unix_time, second)) or bool(set(second) & set(third))
    times, others = ([number(cell) or 0 for cell in cells] for cells in (first, second + third))
    enough = len(set(times)) >= (3 if times == sorted(times) else 5)
    ticks = len({time % 20 for time in times}) == 1
    return enough and ticks and len({node % 20 for node in others[: len(second)] + times}) > 1
