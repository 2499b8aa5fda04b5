"""Rows in which one member names several: survey nominations and adjacency lists."""

from dataclasses import replace

from ...tables.report import Question
from ..ties import fault
from . import ends, headings
from .grid import Grid
from .naming import CODE
from .options import Options
from .plan import Plan
from .values import node_id


def plan_for(grid: Grid, options: Options) -> Plan | None:
    """None if the table is not one of lists, and nobody said that it was."""
    is_chosen = options.format == "lists"
    if is_chosen and options.columns:
        source, *targets = grid.chosen(options.columns)
        if not targets:
            raise fault("For lists, columns must be the one who names, and then whom.")
        return of_columns(grid, source, targets)
    found = (
        _nominations(grid) if grid.header and not headings.source_and_target(grid.header) else None
    )
    if not found and (is_chosen or _is_adjacency_list(grid)):
        first = grid.places[0]
        return Plan(first, tuple(grid.places[1:] or [first + 1]), is_open=True, is_list=True)
    return found


def of_columns(grid: Grid, source: int, targets: list[int]) -> Plan:
    """The other columns describe the respondent, if she has only one row."""
    others = [c for c in grid.places if c not in (source, *targets) and grid.heading(c)]
    traits = {c: grid.heading(c) for c in others if grid.is_key(source)}
    return Plan(source, tuple(targets), is_list=True, traits=traits)


def _share_known(grid: Grid, source: int, places: list[int]) -> float:
    """The share of the names in these columns that have a row of their own."""
    named = set().union(*(grid.parts[c] for c in places))
    return len(named & grid.names[source]) / max(1, len(named))


def _share_odd(grid: Grid, source: int, places: list[int]) -> float:
    """The share of rows in which someone names herself, or another twice, as nobody does."""
    rows = [[cells[c] for c in (source, *places) if c < len(cells)] for _, cells in grid.rows]
    rows = [[c for c in row if c in grid.names[source] and not CODE.fullmatch(c)] for row in rows]
    return sum(len(set(row)) < len(row) for row in rows) / len(rows)


def _nominations(grid: Grid) -> Plan | None:
    found: list[tuple[Plan, bool]] = []
    series = headings.series(grid.header)
    for stem, places in series.items():
        if places := [c for c in places if c in grid.places]:
            alone = set(grid.places).difference(*series.values())
            found += _of_series(grid, stem, places, sorted(alone))
    if (
        not series
        and len(
            later := [
                c
                for c in grid.places[1:]
                if c in grid.numeric and not headings.says(grid.heading(c), headings.TRAITS)
            ]
        )
        > 2
    ):
        # Headings such as First, Second and Third, in any language.
        found = [each for each in _of_series(grid, "", later, []) if each[1]]
    sure = [plan for plan, is_sure in found if is_sure]
    if len(sure) == 1:
        return sure[0]
    if not found:
        return None if headings.named_ends(grid.header) else _by_shared_names(grid)
    plans = sure or [plan for plan, _ in found]
    answers = [ends.list_answer(grid, plan.source, *plan.targets) for plan in plans[:5]]
    if len(plans) == 1 and len(plans[0].targets) == 2:
        answers.append(ends.answer(grid, *plans[0].targets))
    doubt = "These columns may be nominations, but it is not clear who names."
    doubt = "Several questions name people." if len({p.targets for p in sure}) > 1 else doubt
    raise Question(doubt, *answers, line=grid.line)


def _of_series(
    grid: Grid, stem: str, places: list[int], alone: list[int]
) -> list[tuple[Plan, bool]]:
    """The plans in which these numbered columns may be nominations, and whether they surely are."""
    is_relation, is_text = headings.says(stem, headings.RELATIONS), places[0] not in grid.numeric
    others = [c for c in grid.places if c not in places and headings.plain(grid.heading(c))]
    others = [c for c in others if headings.plain(grid.heading(c)) not in headings.WEIGHTS]
    sharing = [c for c in others if _share_known(grid, c, places) > 0.2]
    keys = list(filter(grid.is_key, sharing))
    # Two columns that are always filled may as well be a tie's ends.
    is_pair = len(places) == 2 and len(grid.cells(places[1])) == len(grid.rows)
    if not keys:
        # Respondents who come twice may be one in two waves, or two in two classes.
        people = [c for c in sharing if is_text or headings.says(grid.heading(c), headings.NODES)]
        people = people or [c for c in others if grid.is_key(c) and not is_pair and is_relation]
        is_possible = is_relation or (is_text and len(places) > 2)
        return [
            (of_columns(grid, c, places), is_text and c in sharing)
            for c in people[:1] * is_possible
        ]

    def fitness(c: int) -> tuple[bool, float]:
        could_name = c in alone and not headings.says(grid.heading(c), headings.RELATIONS)
        return could_name, round(_share_known(grid, c, places) - 5 * _share_odd(grid, c, places), 1)

    best = [c for c in keys if fitness(c) == max(map(fitness, keys))]
    best = [c for c in best if c == best[0] or grid.cells(c) != grid.cells(best[0])]
    source = best[0]
    more = (
        [c for c in alone if c != source and _is_like(grid, c, stem, source)] if is_relation else []
    )
    plans = [of_columns(grid, c, sorted({*places, *more} - {c})) for c in best]
    share = _share_known(grid, source, places)
    if is_text:
        return [(plan, is_relation or share >= 0.5) for plan in plans]
    # Ratings and row numbers look like ids, but they do not spread over the respondents.
    named = set().union(*(grid.names[c] for c in places)) & grid.names[source]
    spread, heading = len(named) / len(grid.rows), grid.heading(source)
    is_person = headings.says(heading, headings.NODES) and not headings.says(
        heading, headings.RELATIONS
    )
    if is_relation and (not is_pair or (is_person and spread > 0.3)):
        return [(plan, True) for plan in plans]
    is_clean = _share_odd(grid, source, places) <= 0.05
    if not is_clean or spread < 0.4 or (is_pair and headings.named_ends(grid.header)):
        return []
    return [(plan, len(places) > 2 and len(grid.rows) > 5 and share >= 0.6) for plan in plans]


def _is_like(grid: Grid, place: int, stem: str, source: int) -> bool:
    """Whether a column belongs with a series, as best_friend does with friend2 and friend3."""
    is_alike = headings.says(grid.heading(place), headings.RELATIONS & frozenset(stem.split()))
    is_spread = len(grid.names[place]) > 2 or place not in grid.numeric
    is_count = headings.says(grid.heading(place), headings.AMOUNTS)
    return is_alike and is_spread and not is_count and _share_known(grid, source, [place]) > 0.5


def _by_shared_names(grid: Grid) -> Plan | None:
    """Questions in words, as forms have them: other columns hold the respondents' names."""
    found = []
    for source in filter(grid.is_key, grid.places[:30]):
        targets: list[int] = []
        for c in (c for c in grid.places if c > source):
            heading = grid.heading(c)
            is_named = headings.says(heading, headings.RELATIONS | headings.ASKING)
            is_named |= not heading and c - 1 in targets
            is_copy = grid.cells(c) == grid.cells(source)
            if (is_named or c not in grid.numeric) and not is_copy:
                targets += [c] * (_share_known(grid, source, [c]) >= 0.3)
        if len(targets) > 1 or (targets and grid.parts[targets[0]] != set(grid.cells(targets[0]))):
            found.append((_share_odd(grid, source, targets), source, targets))
    if not found:
        return None
    # A row number shares the values of numbered respondents, who then seem to name themselves.
    _, source, targets = min(each for each in found if each[1] not in found[0][2])
    against = [c for c in targets if headings.says(grid.heading(c), headings.DISLIKES)]
    if against and against != targets:
        groups = [c for c in targets if c not in against], against, targets
        answers = (ends.list_answer(grid, source, *group) for group in groups)
        raise Question("Several questions name people.", *answers, line=grid.line)
    return replace(of_columns(grid, source, targets), is_open=targets[-1] >= len(grid.header))


def _is_adjacency_list(grid: Grid) -> bool:
    """Each node starts at most one row, and the cells past the second are nodes too."""
    first, *later = grid.places
    if len(later) < 2 or len(grid.header) > 2 or not grid.is_key(first):
        return False
    rows = [[cell for cell in cells if cell] for _, cells in grid.rows]
    widths, known = set(map(len, rows)), grid.names[first] | grid.names[later[0]]
    beyond = {node_id(cell) for row in rows for cell in row[2:]}
    if any(len(set(row[1:])) < len(row[1:]) for row in rows) or not beyond:
        return False
    if grid.numeric >= set(later):
        is_whole = all(cell.isdigit() for cell in beyond)
        return is_whole and (1 in widths or max(widths) - min(widths) > 1) and bool(beyond & known)
    if grid.numeric & set(later[1:]):
        return False
    # A name with a space in it falls into two cells, the first of which is a node's too.
    is_closed = _share_known(grid, first, later) > 0.6 or 1 in widths
    return is_closed or (
        len(beyond & known) > len(beyond) / 2
        and len(widths) == 1
        and bool(grid.names[first] & grid.names[later[0]])
    )
