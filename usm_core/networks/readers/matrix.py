"""An adjacency matrix, with labels on its rows, its columns, both or neither."""

import re
from collections import Counter
from typing import NamedTuple

from ...support.errors import quote
from ..ties import Ties, fault
from .options import Options
from .text import Row, number, weight

#: A table this narrow is more likely an edge list.
NARROW = 3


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
    layout = _layout(rows, width, options)
    if not layout and options.format == "matrix":
        raise fault(
            f"A matrix must be square, with the same labels on its rows and columns if it has any, "
            f"but this table has {len(rows):,} rows and {width:,} columns."
        )
    if not layout:
        return False
    layout = _without_totals(layout, ties)
    ties.notices.append(f"An adjacency matrix of {len(layout.rows):,} rows.")
    for label in layout.rows:
        ties.node(label)
    for label, (line, cells) in zip(layout.rows, layout.body, strict=True):
        for other, cell in zip(layout.columns, cells, strict=False):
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


def _without_totals(layout: _Layout, ties: Ties) -> _Layout:
    if not layout.rows[-1].casefold() == layout.columns[-1].casefold() in ("total", "sum"):
        return layout
    ties.notices.append(f"The row and column {quote(layout.rows[-1])} were left out.")
    return _Layout(layout.columns[:-1], layout.rows[:-1], layout.body[:-1])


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
        raise fault(
            "These three rows could be a matrix or three weighted ties. Set the format option to "
            "matrix or edges.",
            layout.body[0][0],
        )
    return False


def _both_labelled(rows: list[Row], width: int, forced: bool) -> _Layout | None:
    (line, top), body = rows[0], rows[1:]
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
    if has_corner and all(side) and (forced or len(set(side) & set(columns)) > 1):
        odd = sorted(set(side) ^ set(columns)) or [Counter(side + columns).most_common(1)[0][0]]
        raise fault(
            f"A matrix needs each label once on its rows and once on its columns, but "
            f"{quote(odd[0])} is not.",
            line,
        )
    return None


def _as_r_names_it(label: str) -> str:
    """R turns a column's "Ann Lee" into Ann.Lee, and its 7 into X7."""
    return re.sub(r"^x(?=\d)", "", re.sub(r"[\W_]+", "", label.casefold()))
