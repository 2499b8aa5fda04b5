"""Reading a network file, whatever its format."""

from __future__ import annotations

import os

from ...support.errors import ScenarioError
from ...tables.sources import Source, load
from ..network import Network
from ..ties import FileLimits
from .files import read_files
from .options import Options


def read_network(
    path: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: str | bool | None = None,
    columns: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    split: str | None = None,
    missing: str | None = None,
    project: str | None = None,
    nodes: Source | None = None,
    key: str | None = None,
) -> Network:
    r"""Read a network file, for use as a Scenario's `network`.

    The format is known by the content. Each option is worked out from the file if it is left out,
    so one is needed only where a file is ambiguous.

    Parameters
    ----------
    path
        A file, which may be gzipped, zipped or an Excel workbook; an open file; or a DataFrame.
    format
        One of edges, lists, matrix, two-mode, graphml, gexf, gml, pajek, matrix-market, dl and
        json. Lists are nominations or adjacency lists.
    encoding
        A code page, such as cp1250 or shift_jis.
    delimiter
        What separates the columns: tab, semicolon, comma, bar or space.
    header
        Whether the first row names the columns: True or False, or yes or no.
    columns
        The two ends and any weight, by name or number, as in "2,3,5". In lists, who names, and
        then whom.
    decimal
        The decimal mark: point or comma.
    sheet
        The name of a workbook's sheet, or of a file in a zip archive.
    split
        What separates several names in one cell: bar, semicolon, comma, slash, space, line or no.
    missing
        Codes that stand for nobody, as in "0,99", or no.
    project
        For a two-mode table: rows or columns ties that side by what its members share, and no keeps
        both sides as speakers. In a list of pairs, the rows are the first end.
    nodes
        A table of the nodes' attributes, in any form that `path` takes, or the name of a sheet or
        of a file in the archive. One that is found there is used, unless this is "no".
    key
        The column of that table that names the nodes.

    Returns
    -------
    Network
        Its `labels` name the speakers, and `summary()` says what was read and what was done to it.

    Raises
    ------
    ScenarioError
        If the file cannot be read, or could mean two things. The message names the line.

    Examples
    --------
    >>> from usm_core import Scenario, read_network
    >>> from pathlib import Path
    >>> _ = Path("ties.csv").write_text("from,to\nAnn,Bob\nBob,Cy\n")
    >>> Scenario(network=read_network("ties.csv")).N
    3
    """
    limits, name = FileLimits(), ""
    is_part = isinstance(nodes, str) and (nodes == "no" or not os.path.isfile(nodes))  # noqa: PTH113
    options = Options(
        format=format,
        encoding=encoding,
        delimiter=delimiter,
        header=header,  # type: ignore[arg-type]
        columns=columns,
        decimal=decimal,
        sheet=sheet,
        split=split,
        missing=missing,
        project=project,
        nodes=str(nodes) if is_part else None,
        key=key,
    )
    try:
        file = load(path, limits)
        beside = None if nodes is None or is_part else load(nodes, limits, keep_index=True)
        name = f"{file.name}: "
        return read_files(file, options, limits, beside)
    except ScenarioError as error:
        raise ScenarioError(f"{name}{error}", "network") from None
