"""How one cell names several members, or nobody."""

import re
from dataclasses import replace
from itertools import pairwise

from ...support.errors import quote
from ...tables.cells import is_missing, number
from ...tables.report import Answer, Question
from .grid import Grid
from .options import SEPARATORS, Options
from .plan import Plan
from .values import node_id, split

_NOBODY = {"nobody", "no one", "noone", "no-one", "none", "nil", "--", "–", "—"}
#: Codes that surveys often use for no answer.
CODE = re.compile(r"0|9{2,6}|9{1,5}[78]|8{2,6}|7{2,6}")


def with_separators(plan: Plan, grid: Grid, options: Options) -> Plan:
    """A cell holds several names if its parts are names elsewhere, and it is none itself."""
    if options.split:
        return replace(
            plan, separators=() if options.split == "no" else (SEPARATORS[options.split],)
        )
    sources = set(grid.cells(plan.source))
    targets = set().union(*(grid.cells(c) for c in plan.targets))
    if any(cell.startswith(("['", '["')) for cell in targets):
        return replace(plan, separators=(",",))
    marks = ("\n", "|", ";", ",", " and ", " & ", "/")
    found, doubts = list[str](), list[tuple[str, str]]()
    for mark in (*marks, " "):
        lists = {cell for cell in sources | targets if mark in cell and cell[0] != "("}
        if mark == "\n":
            lists = {cell for cell in lists if node_id(cell) not in sources | targets}
        if not lists or lists & sources & targets or (mark == " " and (found or doubts)):
            continue
        # Lists may mix their marks, and names may hold one of the others.
        ways = (
            {part for cell in lists for part in split(cell, some)}
            for some in ((mark,), (mark, *marks))
        )
        share = max(len(parts & (sources | targets)) / max(1, len(parts)) for parts in ways)
        is_one_sided, is_common = not lists & sources, 10 * len(lists) > len(targets)
        is_long = any(cell.count(mark) > 1 for cell in lists)
        if (share > 0 and mark in "|;") or (
            (is_one_sided or mark == "\n") and share > (0.7 if mark in "/ " else 0.4)
        ):
            found.append(mark)
        elif (
            is_one_sided and is_common and (mark in "|;\n" or (mark == "," and (is_long or share)))
        ):
            doubts.append((mark, min(lists)))
    if doubts and not found:
        name = next(name for name, mark in SEPARATORS.items() if mark == doubts[0][0])
        raise Question(
            f"{quote(doubts[0][1])} could be several names, or one.",
            Answer("several names", {"split": name}),
            Answer("one name", {"split": "no"}),
        )
    return replace(plan, separators=tuple(found))


def with_missing(plan: Plan, grid: Grid, options: Options) -> Plan:
    """Codes for no answer, which would otherwise become the best-loved members."""
    if options.missing:
        codes = {code.strip() for code in options.missing.split(",")} - {"no"}
        return replace(plan, missing=frozenset(codes))
    if not (plan.is_list or plan.separators):
        return plan
    sources = grid.names.get(plan.source, set())
    rows = [[node_id(row[c]) for c in plan.targets if c < len(row)] for _, row in grid.rows]
    rows = [[cell for cell in row if cell and cell not in sources] for row in rows]
    strangers = {cell for row in rows for cell in row}
    repeated = {a for row in map(sorted, rows) for a, b in pairwise(row) if a == b}
    is_numbered = all(name.isascii() and name.isdigit() and len(name) < 9 for name in sources)
    codes = {
        cell
        for cell in strangers
        if is_missing(cell)
        or cell.casefold() in _NOBODY
        or (number(cell) or 0) < 0
        or (cell in repeated and CODE.fullmatch(cell))
    }
    # An id among the others' is someone who did not answer.
    ids = sorted(map(int, sources)) if is_numbered and sources else [0]
    doubtful = [
        cell
        for cell in sorted(strangers - codes)
        if cell in repeated
        or (CODE.fullmatch(cell) and not ids[0] < int(cell) <= ids[-1] + 5)
        or (is_numbered and not re.search(r"\d", cell) and plan.targets[0] in grid.numeric)
    ]
    if doubtful and grid.header:
        raise Question(
            f"{', '.join(map(quote, doubtful[:5]))} could stand for no answer, or for a member "
            "with no row.",
            Answer("no answer", {"missing": ",".join([*doubtful, *sorted(codes)])}),
            Answer("a member", {"missing": ",".join(sorted(codes)) or "no"}),
        )
    return replace(plan, missing=frozenset(codes))
