"""A table with a row for each node, which gives the nodes their attributes."""

from collections.abc import Hashable, Sequence

from ...support.errors import quote
from ...tables.cells import is_missing
from ...tables.report import Answer, Question, Report
from ...tables.table import HEAD, Table, is_counter
from ..ties import Ties, fault
from . import headings
from .grid import Grid, header_of, numbered
from .values import node_id

_IDS = ("id", "nodeid", "node", "vertex", "index", "key", "name", "label")
_LABELS = ("label", "name")


class NodeTable(Question):
    """A table of nodes, where ties were expected."""


def refuse_if_one(grid: Grid, ends: tuple[int, int] | None) -> None:
    """`ends` are the columns that would be read as ties otherwise."""
    keys = [c for c in grid.places[:30] if grid.is_key(c) and (grid.heading(c) or not grid.header)]
    if not keys or (_could_be_ties(grid, *ends, keys) if ends else not _has_traits(grid)):
        return
    pair = ends or tuple(grid.places[:2])
    ties = Answer(f"ties between columns {grid.title(*pair)}", {"columns": numbered(*pair)})
    raise NodeTable(
        f"This looks like a table of nodes: each row describes another one, in column "
        f"{grid.title(keys[0])}, and no column names others. Open the ties, and give this as the "
        "nodes option beside them.",
        *[ties] * (len(pair) == 2),
        *[Answer("a first row that names the columns", {"header": "yes"})] * grid.is_in_doubt,
        line=grid.line,
    )


def _has_traits(grid: Grid) -> bool:
    named = [c for c in grid.places if headings.says(grid.heading(c), headings.RELATIONS)]
    return not named and any(headings.says(h, headings.TRAITS) for h in grid.header[1:50])


def _could_be_ties(grid: Grid, a: int, b: int, keys: list[int]) -> bool:
    if not {a, b} <= set(grid.places) or not ({a, b, grid.places[0]} & set(keys)):
        return True
    first, second = grid.heading(a), grid.heading(b)
    are_numbers, shared = {a, b} <= grid.numeric, grid.names[a] & grid.names[b]
    if a not in keys and b not in keys:
        if not (
            shared or headings.are_twins(first, second) or headings.says(second, headings.RELATIONS)
        ):
            return headings.plain(grid.heading(keys[0])) not in _IDS and not are_numbers
        # Beside a column of names, two others may be two of their traits.
        has_names = keys[0] not in grid.numeric and headings.says(
            grid.heading(keys[0]), headings.NODES
        )
        are_traits = all(
            headings.says(name, headings.TRAITS - headings.NODES) for name in (first, second)
        )
        return not (
            are_traits or (has_names and are_numbers and not headings.are_twins(first, second))
        )
    is_weighed = any(headings.plain(name) in headings.WEIGHTS for name in grid.header)
    if is_weighed or headings.are_twins(first, second) or headings.says(second, headings.RELATIONS):
        return True
    ids, values = grid.cells(a), grid.cells(b)
    if shared and not are_numbers:
        # A label may repeat its id, but not another row's.
        others = [value for own, value in zip(ids, values, strict=False) if value != own]
        return 2 * len(others) > len(ids) or bool(shared & set(others))
    if headings.says(second, headings.TRAITS):
        return False
    if a not in keys or len(ids) < 4 or len(set(values)) == 1:
        return True
    is_few = is_counter(ids) and 4 * len(set(values)) <= len(ids)
    if are_numbers and grid.header and is_counter(ids):
        # Whatever the headings' language, ties lead to nodes that have rows, or to a tree's root.
        strangers = set(values) - set(ids)
        if len(strangers) > 2 and 5 * sum(value in strangers for value in values) > 2 * len(values):
            return False
        is_few = 2 * len(set(values)) < len(ids)
    if are_numbers and (
        is_few or headings.plain(first) in _IDS or (grid.header and not shared and grid.places[2:])
    ):
        # Numbered nodes, each with a class or the like. In a tree, a parent precedes her child.
        return all((len(v), v) < (len(i), i) for i, v in zip(ids, values, strict=False))
    if grid.header:
        return bool(shared) or (headings.plain(first) not in _IDS and len(grid.places) == 2)
    return are_numbers or (b in keys and (a in grid.numeric) == (b in grid.numeric))


def join(table: Table, key: str | None, ties: Ties, keeps_labels: bool = False) -> None:
    """The column that names the nodes is the one that holds most of them."""
    known: dict[str, Hashable] = {ties.label(node): node for node in ties.numbers}
    known |= {str(node): node for node in ties.numbers if not isinstance(node, tuple)}
    grid = _grid(table, known, ties)
    found = {c: len(known.keys() & grid.cells(c)) for c in grid.places}
    place = grid.chosen(key)[0] if key else _key(grid, found)
    if not found.get(place):
        example = quote(next(iter(known), ""))
        raise fault(f"The table of nodes has none of the ties' names, such as {example}.")
    names = {c: grid.heading(c) or f"column {c + 1}" for c in grid.places if c != place}
    # Netzschleuder's _pos is a drawing, and an unnamed first column numbers the rows.
    names = {
        c: name
        for c, name in names.items()
        if name[0] != "_" and (c or grid.heading(0) or not grid.header)
    }
    labels = [c for word in _LABELS for c, name in names.items() if headings.plain(name) == word]
    label = None if keeps_labels or not labels else labels[0]
    seen: dict[Hashable, list[str]] = {}
    for line, cells in grid.rows:
        cells = cells + [""] * (max(grid.places) + 1 - len(cells))
        if not (name := node_id(cells[place])):
            ties.count("Rows without a name in the table of nodes, skipped")
            continue
        node = known.get(name, name)
        if seen.setdefault(node, cells) != cells:
            raise fault(f"The table of nodes has a second, different row for {quote(name)}.", line)
    for node, cells in seen.items():
        values = {title: node_id(cells[c]) for c, title in names.items() if c != label}
        values = {title: value for title, value in values.items() if value not in ("NA", "nan")}
        shown = "" if label is None or is_missing(cells[label]) else cells[label]
        ties.describe(node, shown.replace("\n", " "), values)
    ties.notices.append(f"A table of nodes was joined by its column {grid.title(place)}.")
    ties.count(
        "Nodes that the table of nodes lacks", len(ties.numbers) - len(seen) - ties.set_aside
    )


def _grid(table: Table, known: dict[str, Hashable], ties: Ties) -> Grid:
    def is_header(cells: Sequence[str]) -> bool:
        return any(headings.plain(cell) in _IDS and cell not in known for cell in cells[:30])

    table.drop_titles(lambda cells, _: sum(map(bool, cells)) > 1 and is_header(cells), Report())
    rows = []
    for row in table:
        rows.append(row)
        ties.limits.check("nodes", len(rows) - 1, "nodes")
    if not rows:
        raise fault("The table of nodes needs a column of names, and another beside it.")
    line, first = rows[0]
    if not is_header(first) and any(node_id(cell) in known for cell in first[:2]):
        return Grid([], rows, line)
    return Grid(header_of(first, rows[1:HEAD]), rows[1:], line)


def _key(grid: Grid, found: dict[int, int]) -> int:
    unique = [c for c in found if found[c] and grid.is_key(c)] or list(found)
    most = max((found[c] for c in unique), default=0)
    # A row number holds nearly the same values as an id that counts from 1.
    close = [c for c in unique if most and found[c] >= 0.9 * most - 1 and found[c]]
    named = [c for c in close if headings.plain(grid.heading(c)) in _IDS] or close
    named = [c for c in named if grid.heading(c)] or named
    best = [c for c in named if found[c] == max(found[other] for other in named)]
    if any(grid.cells(c) != grid.cells(best[0]) for c in best) and grid.header:
        answers = (Answer(f"column {grid.title(c)}", {"key": numbered(c)}) for c in best[:5])
        raise Question("Which column of the table of nodes has the ties' names?", *answers)
    return best[0] if best else 0
