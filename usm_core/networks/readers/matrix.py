"""An adjacency matrix, with labels on its rows, its columns, both or neither."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from math import isclose
from typing import NamedTuple

from ...support.errors import quote
from ...tables.cells import number
from ...tables.report import Answer, Question
from ...tables.table import Row, is_counter
from ..ties import Ties, fault
from . import headings, two_mode
from .options import Options
from .values import node_id, weight

#: A table this narrow is more likely an edge list.
NARROW = 3
_SOURCES = frozenset({"from", "source", "ego", "sender", "src", "speaker", "i", "u"})
_MARGINS = re.compile(
    r"(grand|row|column|col)?(totals?|sums?)|all|margins?|gesamt(ergebnis)?|summe|suma|totaal"
    r"|total(general|général|geral)|totalecomplessivo|eindtotaal"
)


class _Layout(NamedTuple):
    columns: list[str]
    rows: list[str]
    body: list[Row]


def read(rows: list[Row], options: Options, ties: Ties) -> bool:
    """False if the table is no matrix, and nobody said that it was one."""
    margin = min(next(c for c, cell in enumerate(cells) if cell) for _, cells in rows)
    width = max(max(c for c, cell in enumerate(cells) if cell) + 1 for _, cells in rows) - margin
    if (
        len(rows) == width > NARROW
        and all(len(cells) == width + 1 for _, cells in rows)
        and _is_half(rows)
    ):
        raise fault(
            "This may be half a matrix that has lost a blank row. Write 0 for no tie.", rows[0][0]
        )
    rows = [(line, cells[margin : margin + width]) for line, cells in rows]
    if (top := rows[0][1])[0] and top.count("") == 1 and len(top) == width > NARROW:
        # The labels' column may stand anywhere, under its blank corner.
        at = top.index("")
        moved = [(line, cells[at : at + 1] + cells[:at] + cells[at + 1 :]) for line, cells in rows]
        rows = moved if {cells[0] for _, cells in moved[1:] if cells} == set(top) - {""} else rows
    rows = _without_margins(rows, width, notices := list[str]())
    width = max(len(cells) for _, cells in rows) if notices else width
    is_two_mode = options.format == "two-mode"
    layout = None if is_two_mode else _layout(rows, width, options)
    if not layout:
        layout, is_two_mode = _two_mode(rows, width, options), True
    if not layout and options.format:
        raise fault(
            f"A matrix holds numbers, with each label once on its rows or columns if it has any, "
            f"but this table of {len(rows):,} rows and {width:,} columns does not."
        )
    if not layout:
        return False
    shape = f"of {len(layout.rows):,} rows by {len(layout.columns):,} columns"
    if is_two_mode and not options.project:
        raise two_mode.question(shape)
    kind = "A two-mode table" if is_two_mode else "An adjacency matrix"
    ties.notices += [f"{kind} {shape}.", *notices]
    sides = [
        [two_mode.key(name, side, options, ties) if is_two_mode else name for name in names]
        for side, names in (("rows", layout.rows), ("columns", layout.columns))
    ]
    for label in sides[0] + sides[1] * (not is_two_mode):
        ties.node(label)
    for label, (line, cells) in zip(sides[0], layout.body, strict=True):
        for other, cell in zip(sides[1], cells, strict=False):
            if cell in ("", "0"):
                continue
            if (value := number(cell, options.decimal)) is None:
                raise fault(f"A matrix holds numbers, but one cell is {quote(cell)}.", line)
            if value:
                ties.add(label, other, weight(cell, line, options, ties))
    return True


def squared(rows: list[Row]) -> list[Row]:
    """Half a matrix with no labels, filled out with zeros. Any other table is left as it is."""
    widths, size = [len(cells) for _, cells in rows], len(rows)
    if size <= NARROW or any(number(cells[0]) is None for _, cells in rows):
        return rows
    if widths == list(range(1, size + 1)):
        return [(line, cells + ["0"] * (size - len(cells))) for line, cells in rows]
    if widths == list(range(size, 0, -1)):
        return [(line, ["0"] * (size - len(cells)) + cells) for line, cells in rows]
    return rows


def _is_half(rows: list[Row]) -> bool:
    """Whether all stands on one side of a diagonal, as in a bare half matrix with blanks."""
    sides = {c > r for r, (_, cells) in enumerate(rows) for c, cell in enumerate(cells) if cell}
    return len(sides) == 1


def _without_margins(rows: list[Row], width: int, notices: list[str]) -> list[Row]:
    """A pivot table's last rows and column of totals, known by their name or by their sums."""
    for _ in range(2):
        label, lines = rows[-1][1][0], [cells[1:] for _, cells in rows[1:]]
        if len(rows) > 2 and _is_margin(label, list(zip_longest(*lines, fillvalue=""))):
            notices.append(f"The row {quote(label)} was left out.")
            rows = rows[:-1]
    label = "".join(rows[0][1][width - 1 :])
    lines = [cells[1:] + [""] * (width - len(cells)) for _, cells in rows[1:100]]
    if width > 2 and _is_margin(label, lines):
        notices.append(f"The column {quote(label)} was left out.")
        rows = [(line, cells[: width - 1]) for line, cells in rows]
    return rows


def _is_margin(label: str, lines: Sequence[Sequence[str]]) -> bool:
    """Each of `lines` ends on a cell of the row or column with this label."""
    if _MARGINS.fullmatch(headings.plain(label)):
        return True
    if number(label) is not None or len(lines) < 3 or len(lines[0]) < 4:
        return False
    # A corner between two margins may be blank.
    values = ([number(cell) or 0 for cell in line] for line in lines[:100] if line[-1])
    sums = [(sum(line[:-1]), line[-1]) for line in values]
    return all(map(isclose, *zip(*sums, strict=True))) and max(sums)[0] > 1 if sums[2:] else False


def is_sparse(rows: list[Row]) -> bool:
    """Whether the cells past the first are marks or counts, as in a table of people by events."""
    width = max((len(cells) for _, cells in rows), default=0) - 1
    values = [number(cell) for _, cells in rows[:100] for cell in cells[1:100] if cell]
    if width < 2 or not values or None in values:
        return False
    filled = [value for value in values if value and value == value]
    room = min(width, 99) * len(rows[:100])
    return len(filled) < room and (
        set(filled) == {1} or (width > 2 and len(filled) < 0.6 * room and 0 in values)
    )


def _two_mode(rows: list[Row], width: int, options: Options) -> _Layout | None:
    top, side = rows[0][1], [cells[0] for _, cells in rows]
    is_chosen = bool(options.format or options.project)
    has_top = options.header == "yes" or (
        options.header != "no" and (not top[0] or any(number(cell) is None for cell in top[1:]))
    )
    body, side = rows[has_top:], side[has_top:]
    # Only labels are all different.
    has_side = len(set(side)) == len(side) and (
        has_top or number(side[0]) is None or ("0" not in side[1:] + top[1:2] and len(side) > 2)
    )
    has_side = has_side and not (has_top and top[0] and set(side) <= {"0", "1"})
    values = [(line, cells[has_side:]) for line, cells in body]
    cells = [cell for _, row in values[:100] for cell in row[:100] if cell]
    if not cells or any(number(cell) is None for cell in cells):
        return None
    is_pivot = has_top and headings.plain(top[0]) in ("", "rowlabels") and number(side[0]) is None
    marks = [(line, ["", *row]) for line, row in values]
    is_even = has_top or len({len(row) for _, row in values}) == 1
    is_likely = len(body) > 2 and is_even and (is_pivot or is_sparse(marks))
    if not (options.format or (is_likely and (is_chosen or width - has_side > 1 + (not has_top)))):
        return None
    count = width - has_side
    columns = top[-count:] if has_top and len(top) <= width else []
    columns = columns if len(columns) == count else [str(n + 1) for n in range(count)]
    labels = side if has_side else [str(n + 1) for n in range(len(body))]
    return (
        _Layout(columns, list(map(node_id, labels)), values) if len(set(columns)) == count else None
    )


def _layout(rows: list[Row], width: int, options: Options) -> _Layout | None:
    top, count = rows[0][1], len(rows)
    forced = options.format == "matrix"
    if options.header != "no" and (layout := _both_labelled(rows, width, forced)):
        return layout
    side = [cells[0] for _, cells in rows]
    numbered = [str(n + 1) for n in range(width)]
    if count == width + 1 and options.header != "no":
        layout = _Layout(top, top, rows[1:])
        in_order = top in (numbered, ["0", *numbered[:-1]])
        labelled = in_order or options.header == "yes" or all(number(cell) is None for cell in top)
        if not forced and width > 2 and is_counter(side[1:]) and not in_order:
            # The first column holds ids, and the table is square by chance.
            return None
    elif count == width - 1:
        layout = _Layout(side, side, [(line, cells[1:]) for line, cells in rows])
        labelled = all(number(cell) is None for cell in side)
    elif count == width:
        layout, labelled = _Layout(numbered, numbered, rows), True
    else:
        return None
    size = len(layout.body)
    # Numbers can be labels too, if taking them so leaves an empty diagonal.
    diagonal = ["".join(cells[n : n + 1]) for n, (_, cells) in enumerate(layout.body)]
    labelled = labelled or (size > NARROW and not any(map(number, diagonal)))
    if not labelled or len(set(layout.rows)) != size or size < 2:
        return None
    cells = [cell for _, cells in layout.body[: NARROW + 1] for cell in cells if cell]
    if forced or (all(number(cell) is not None for cell in cells) and _is_likely(layout)):
        return layout
    return None


def _is_likely(layout: _Layout) -> bool:
    """A few numbers in a square could as well be an edge list."""
    size = len(layout.body)
    if size > NARROW:
        return True
    square = [
        [number(cell) or 0 for cell in [*cells, "", "", ""][:size]] for _, cells in layout.body
    ]
    if not any(square[n][n] > 0 for n in range(size)):
        return True
    if size == NARROW and square == [list(column) for column in zip(*square, strict=True)]:
        raise Question(
            "These three rows could be a matrix or three weighted ties.",
            Answer("a matrix", {"format": "matrix"}),
            Answer("three ties", {"format": "edges"}),
            line=layout.body[0][0],
        )
    return False


def _both_labelled(rows: list[Row], width: int, forced: bool) -> _Layout | None:
    top, body = rows[0][1], rows[1:]
    side = [cells[0] for _, cells in body]
    # R leaves the corner out, and so does any file separated by spaces.
    columns = top if len(top) == len(side) == width - 1 else top[1:]
    has_corner = not top[0] and width > NARROW
    kinds = [number(cell) is None for _, cells in body[:20] for cell in cells[1:50] if cell]
    if len(columns) < 2 or sum(kinds) > len(kinds) / 5:
        return None
    for simplify in (str, _as_r_names_it):
        by_name = {simplify(label): label for label in side}
        if len(by_name) == len(side) == len(columns) and set(map(simplify, columns)) == set(
            by_name
        ):
            # Rows of bare numbers can match by chance, but not with a corner that is no number.
            if (
                top[0]
                and columns is not top
                and number(top[0]) is not None
                and (top[0] != "0" or width <= NARROW)
            ):
                return None
            values = [(n, cells[1:]) for n, cells in body]
            return _Layout([by_name[simplify(label)] for label in columns], side, values)
    if all(re.fullmatch(r"V\d+", label) for label in columns) and len(columns) == len(
        set(side)
    ) == len(side):
        return _Layout(side, side, [(n, cells[1:]) for n, cells in body])
    if (
        has_corner
        and len(set(columns)) == len(side)
        and side == [str(n + 1) for n in range(len(side))]
    ):
        # R numbers the rows of a matrix that has names on its columns only.
        return _Layout(columns, columns, [(n, cells[1:]) for n, cells in body])
    if has_corner and "" in side and set(columns) == set(side) - {""}:
        raise fault("This row of the matrix has no label. Remove it.", body[side.index("")][0])
    return _pivot(rows, forced) if all(side) and all(top[1:]) else None


def _pivot(rows: list[Row], forced: bool) -> _Layout | None:
    """A table of who by whom lacks the rows and the columns that would be empty."""
    (line, (corner, *columns)), body = rows[0], [(n, cells[1:]) for n, cells in rows[1:]]
    columns, side = list(map(node_id, columns)), [node_id(cells[0]) for _, cells in rows[1:]]
    spellings = {label.casefold(): label for label in side}
    columns = [
        label if label in side else spellings.get(label.casefold(), label) for label in columns
    ]
    shared, fewer = set(side) & set(columns), min(len(side), len(columns))
    are_numbers = all(number(label) is not None for label in side)
    if not forced and (
        2 * len(shared) < fewer
        or number(corner) is not None
        or len(columns) < NARROW - (not are_numbers)
    ):
        return None
    repeated = [
        label for labels in (side, columns) for label, n in Counter(labels).items() if n > 1
    ]
    if are_numbers and not forced and (repeated or not is_sparse(rows[1:])):
        return None
    if repeated:
        raise fault(f"A matrix needs each label once, but {quote(repeated[0])} is repeated.", line)
    odd = [(a, b) for a, b in zip(side, columns, strict=False) if a != b]
    is_misspelt = len(side) == len(columns) == len(shared) + len(odd) and len(odd) < len(shared)
    if is_misspelt and not (forced or are_numbers):
        raise Question(
            f"Row {quote(odd[0][0])} stands where column {quote(odd[0][1])} does. If they are one "
            "speaker, spell them alike.",
            Answer("two speakers", {"format": "matrix"}),
            line=line,
        )
    layout = _Layout(columns, side, body)
    if not forced:
        _ask_about_full_column(layout, line)
    # Nobody is tied to herself, whereas person 1 may well attend event 1.
    places = {label: c for c, label in enumerate(columns)}
    diagonal = [
        "".join(cells[places[a] :][:1])
        for a, (_, cells) in zip(side, body, strict=True)
        if a in places
    ]
    is_one_mode = headings.says(corner, _SOURCES) or (
        len(shared) > 3 and not any(map(number, diagonal))
    )
    if are_numbers and not (forced or is_one_mode):
        one_kind = Answer("the same speakers on both sides", {"format": "matrix"})
        raise two_mode.question("since its rows and columns differ", one_kind, format="two-mode")
    return layout if shared else None


def _ask_about_full_column(layout: _Layout, line: int) -> None:
    """One that has no row, and a value for everyone, is more likely a trait than a speaker."""
    for c, label in enumerate(layout.columns):
        is_full = len(layout.body) > 3 and all(
            number("".join(cells[c : c + 1])) for _, cells in layout.body
        )
        is_trait = headings.plain(label) in headings.TRAITS and len(label) > 1
        if label not in layout.rows and (
            is_trait or (is_full and set(layout.rows) < set(layout.columns))
        ):
            raise Question(
                f"The column {quote(label)} has no row. If it is not a speaker, remove it.",
                Answer("a speaker", {"format": "matrix"}),
                line=line,
            )


def _as_r_names_it(label: str) -> str:
    """R turns a column's "Ann Lee" into Ann.Lee, and its 7 into X7."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]+", "", label.casefold()))
