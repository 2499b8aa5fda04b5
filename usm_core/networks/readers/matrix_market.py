"""Matrix Market. SciPy's reader would allocate whatever the size line declares."""

from collections.abc import Iterator

from ...support.errors import quote
from ...tables.text import Lines
from ..ties import Ties, fault
from . import two_mode
from .options import Options
from .values import weight, whole


def read(text: str, options: Options, ties: Ties) -> None:
    ties.notices.append("A Matrix Market file.")
    banner = next(
        (line.lower() for _, line in Lines(text[:5000]) if "matrixmarket" in line.lower()), ""
    )
    rows = ((n, line.split()) for n, line in Lines(text) if not line.lstrip().startswith("%"))
    line, sizes = next(rows, (1, []))
    is_dense = "array" in banner
    if len(sizes) != 3 - is_dense:
        raise fault(f"The size line should stand here, not {quote(' '.join(sizes))}.", line)
    size, columns, *entries = (whole(word, "A size", line) for word in sizes)
    if size != columns and not options.project:
        raise two_mode.question(f"of {size:,} rows by {columns:,} columns", line=line)
    ties.limits.check("nodes", max(size, columns), "nodes")
    ties.declare(0 if options.project else size)

    def add(row: int, column: int, value: float) -> None:
        a, b = (
            two_mode.key(str(n), side, options, ties)
            for n, side in ((row, "rows"), (column, "columns"))
        )
        ties.add(a, b, value)

    # A dense symmetric matrix lists its lower triangle, and a skew one leaves the diagonal out.
    below = None if "general" in banner else int("skew" in banner)
    places, found = _places(size, columns, below), 0
    for line, cells in rows:
        found += 1
        if is_dense:
            value, place = weight(cells[0], line, options, ties), next(places, None)
            if value and place:
                add(*place, value)
            continue
        ends = [whole(word, "A row or column", line) for word in cells[:2]]
        if len(ends) < 2 or ends[0] > size or ends[1] > columns:
            raise fault(
                f"An entry needs a row and a column within the size, but is {quote(cells)}.", line
            )
        add(ends[0], ends[1], weight(cells[2], line, options, ties) if len(cells) > 2 else 1)
    dense = size * columns if below is None else size * (size + 1 - 2 * below) // 2
    if found != (expected := dense if is_dense else entries[0]):
        raise fault(f"The size line promises {expected:,} entries, but there are {found:,}.")


def _places(size: int, columns: int, below: int | None) -> Iterator[tuple[int, int]]:
    for column in range(1, columns + 1):
        for row in range(1 if below is None else column + below, size + 1):
            yield row, column
