"""From a file, and perhaps a second with its nodes, to a network."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...support.errors import ScenarioError, quote
from ...tables.options import TableOptions
from ...tables.parts import Part, named, parts_of, pick
from ...tables.report import Question
from ...tables.sources import File
from ..network import Network
from ..ties import FileLimits, Ties, fault
from . import formats, node_table, two_mode
from .options import Options
from .plan import Preview

_TIES = re.compile(r"(?<![a-z])(edge|edge ?list|tie|link|matrix|network|mtx)s?(?![a-z])")
#: Network Repository's files of values, which stand beside the ties.
_ABOUT = re.compile(r"\.(\w+_(labels|attrs|attributes|idx)|types)$")
_NODES = re.compile(
    r"(?<![a-z])(nodes?(list)?|vertices|attributes|actors|people|speakers)(?![a-z])"
)


def read_files(
    file: File,
    options: Options,
    limits: FileLimits,
    nodes: File | None = None,
    preview: Preview | None = None,
) -> Network:
    """Nothing here opens a path: the nodes option can name only a part of `file`."""
    options, ties = replace(options, **_unset(options, file)), Ties(limits)
    parts = parts_of(file, limits)
    main, beside = _choose(parts, options, limits)
    if len(parts) > 1:
        ties.notices.append(f"Of its {len(parts)} parts, the ties are from {quote(main.name)}.")
    formats.read(main, options, ties, preview or Preview())
    if options.project in ("rows", "columns"):
        two_mode.project(options.project, ties)
    if nodes:
        parts = parts_of(nodes, limits)
        likely = [part for part in parts if _NODES.search(_stem(part))] or parts
        if len(likely) > 1:
            raise fault(f"{nodes.name} has several parts. Call the one with the nodes 'nodes'.")
        _join(likely[0], nodes.name, TableOptions(**nodes.known), options.key, ties)
    elif beside:
        # Programs that name a workbook's speakers by their ids must go on working.
        _join(beside, beside.name, TableOptions(), options.key, ties, not options.nodes)
    return ties.network()


def _unset(options: Options, file: File) -> dict[str, str]:
    return {name: value for name, value in file.known.items() if not getattr(options, name)}


def _stem(part: Part) -> str:
    return part.name.rpartition("/")[2].casefold()


def _choose(
    parts: Sequence[Part], options: Options, limits: FileLimits
) -> tuple[Part, Part | None]:
    """The part with the ties, and any with the nodes."""
    data = [part for part in parts if _stem(part) != "gprops.csv"]
    nodes = [part for part in data if _NODES.search(_stem(part))]
    nodes = [part for part in nodes if _NODES.fullmatch(_stem(part).split(".")[0])] or nodes
    if options.nodes not in (None, "no"):
        if not (chosen := named(parts, options.nodes or "")):
            raise fault(f"There is no file or sheet {quote(options.nodes)} for the nodes option.")
        nodes = [chosen]
    elif not nodes and len(data) == 2:
        nodes = [part for part in data if _is_node_table(part, limits)]
    others = [part for part in data if part not in nodes] or data
    others = [part for part in others if not _ABOUT.search(_stem(part))] or others
    likely = [part for part in others if _TIES.search(_stem(part))] or others
    likely = [part for part in likely if _TIES.fullmatch(_stem(part).split(".")[0])] or likely
    main = pick(parts, options.sheet, likely, "the ties")
    nodes = [part for part in nodes if part is not main and options.nodes != "no"]
    return main, nodes[0] if len(nodes) == 1 else None


def _is_node_table(part: Part, limits: FileLimits) -> bool:
    try:
        formats.read(part, Options(), Ties(limits), Preview())
    except ScenarioError as error:
        return isinstance(error, node_table.NodeTable)
    return False


def _join(
    part: Part,
    name: str,
    options: TableOptions,
    key: str | None,
    ties: Ties,
    is_found: bool = False,
) -> None:
    """A table that `is_found`, and was not asked for, does not keep the ties from being read."""
    try:
        table = part.table(options, ties)
        node_table.join(table, key, ties, keeps_labels=is_found and bool(part.rows))
    except ScenarioError as error:
        if is_found and not key:
            ties.notices.append(f"{quote(name)} was not used. {error}")
        elif isinstance(error, Question):
            raise
        else:
            raise fault(f"In {name}: {error}") from None
