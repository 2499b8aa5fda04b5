"""Ties from the rows of a table, once it is known what each column is for."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice

from ...support.errors import quote
from ...tables.table import Row
from ..ties import Ties, fault
from . import two_mode
from .options import Options
from .plain import Shortcut
from .plan import Plan
from .values import node_id, split, weight

_NO_NODE = frozenset({"", "NA", "N/A", "#N/A", "NaN", "nan", "NULL", "<NA>"})
#: The rows read with care before each try of the shortcut: more than are ever read ahead.
CAREFUL_ROWS = 5000


def read_rows(
    head: list[Row],
    rest: Iterator[Row],
    plan: Plan,
    options: Options,
    ties: Ties,
    shortcut: Shortcut | None,
    header: Sequence[str] = (),
) -> int:
    """Returns the number of rows. `shortcut` reads from the same lines as `rest`."""
    is_plain = not (plan.is_list or plan.separators or plan.classes or options.project)
    listed = _read_with_care(head, plan, options, ties, header)
    for row in rest:
        rows = chain([row], islice(rest, CAREFUL_ROWS))
        listed += _read_with_care(rows, plan, options, ties, header)
        if shortcut and is_plain:
            odd = {*_NO_NODE, *plan.missing, *header}
            listed += shortcut.take(plan, options.decimal, odd, ties)
    return listed


def _read_with_care(
    rows: Iterable[Row], plan: Plan, options: Options, ties: Ties, header: Sequence[str]
) -> int:
    source, target, weights = plan.source, plan.targets[0], plan.weight
    last, listed = source if plan.is_list else max(source, target), 0
    nobody, is_several = _NO_NODE | plan.missing, plan.is_list or plan.separators or options.project
    for line, cells in rows:
        if cells == header:
            # Files that were joined end to end repeat their header.
            ties.count("Repeated headers skipped")
            continue
        # A mark with no space after it starts a name such as #usm, unless the row is no tie.
        if cells[0][:1] in ("#", "%") and (
            len(cells) <= max(1, last) or (cells[0][1:] + cells[1]).isdigit()
        ):
            ties.count("Comment lines skipped")
            continue
        if len(cells) <= last:
            raise fault(
                f"A tie needs column {last + 1}, but this row is only {quote(cells)}. If it names "
                "a node without ties, set the format option to lists.",
                line,
            )
        listed += 1
        if cells[0][:1] == "#":
            ties.count("Rows that start with a name such as #this, read as ties")
        is_weighed = weights is not None and weights < len(cells)
        if is_several:
            value = weight(cells[weights or 0], line, options, ties) if is_weighed else 1
            _add_several(cells, value, plan, nobody, options, ties)
            continue
        a, b = node_id(cells[source]), node_id(cells[target])
        if a in nobody or b in nobody:
            ties.count("Rows with a blank or NA end, read as no tie")
            for node in (end for end in (a, b) if end not in nobody):
                ties.node(node)
            continue
        ties.add(a, b, weight(cells[weights or 0], line, options, ties) if is_weighed else 1)
        for node, column in zip((a, b), plan.classes, strict=False):
            ties.describe(node, attributes={"class": "".join(cells[column : column + 1])})
    return listed


def _add_several(
    cells: list[str], value: float, plan: Plan, nobody: frozenset[str], options: Options, ties: Ties
) -> None:
    def names_in(found: Iterable[str], side: str) -> list[Hashable]:
        names = [name for cell in found for name in split(cell, plan.separators)]
        if codes := sum(name in plan.missing for name in names):
            ties.count(f"Answers such as {quote(min(plan.missing))}, read as nobody", codes)
        return [two_mode.key(name, side, options, ties) for name in names if name not in nobody]

    sources = names_in([cells[plan.source]], "rows")
    named = [cells[c] for c in plan.targets if c < len(cells)]
    targets = names_in(named + cells[plan.targets[-1] + 1 :] * plan.is_open, "columns")
    ties.limits.check("edges", len(sources) * len(targets), "ties")
    if not sources:
        ties.count("Rows with a blank or NA end, read as no tie")
    traits = {name: cells[c] for c, name in plan.traits.items() if c < len(cells)}
    for source in sources:
        ties.describe(source, attributes=traits)
        for target in targets:
            ties.add(source, target, value)
