"""Matrix Market. SciPy's reader would allocate whatever the size line declares."""

from collections.abc import Iterator

from ...support.errors import quote
from ..ties import Ties, fault
from .options import Options
from .text import Lines, weight, whole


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
    if size != columns:
        raise fault(f"A network's matrix is square, but this is {size:,} by {columns:,}.", line)
    ties.declare(size)
    # A dense symmetric matrix lists its lower triangle, and a skew one leaves the diagonal out.
    below = None if "general" in banner else int("skew" in banner)
    places, found = _places(size, below), 0
    for line, cells in rows:
        found += 1
        if is_dense:
            value, place = weight(cells[0], line, options, ties), next(places, None)
            if value and place:
                ties.add(*place, value)
            continue
        ends = [whole(word, "A row or column", line) for word in cells[:2]]
        if len(ends) < 2 or max(ends) > size:
            raise fault(
                f"An entry needs a row and a column up to {size:,}, but is {quote(cells)}.", line
            )
        ties.add(ends[0], ends[1], weight(cells[2], line, options, ties) if len(cells) > 2 else 1)
    dense = size * size if below is None else size * (size + 1 - 2 * below) // 2
    if found != (expected := dense if is_dense else entries[0]):
        raise fault(f"The size line promises {expected:,} entries, but there are {found:,}.")


def _places(size: int, below: int | None) -> Iterator[tuple[int, int]]:
    for column in range(1, size + 1):
        for row in range(1 if below is None else column + below, size + 1):
            yield row, column
