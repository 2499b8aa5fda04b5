"""Reading a network file, whatever its format. A new format is one module and one entry here."""

import re
from collections.abc import Callable
from pathlib import Path

from ...support.errors import ScenarioError
from ...support.files import StrPath
from ..network import Network
from ..ties import FileLimits, Ties, fault
from . import delimited, dl, gml, matrix_market, node_link, pajek, text, workbook, xml
from .options import Options

Reader = Callable[[str, Options, Ties], None]

#: Each format's reader, and what marks its start. The first that matches is used.
READERS: dict[str, tuple[Reader, str | None]] = {
    "graphml": (xml.read, r"\A\s*<(\?xml|!|(\w+:)?(graphml|gexf|html|svg)\b)"),
    "gexf": (xml.read, None),
    "json": (node_link.read, r'\A\s*(\{\s*["}]|\[\s*[\[{\]])'),
    "matrix-market": (matrix_market.read, r"^[ \t]*%+[ \t]*MatrixMarket"),
    "pajek": (pajek.read, r"^[ \t]*\*(vertices[ \t]+\d|network\b|(arcs|edges)(list)?[ \t]*$)"),
    "dl": (dl.read, r"^[ \t]*dl[\s,]+(n[rcm]?\s*[= ]\s*\d|format\s*=)"),
    "gml": (gml.read, r"(^|[ \t])graph\s*\["),
    "edges": (delimited.read, r"\A"),
    "matrix": (delimited.read, None),
}
#: How much of a file's start is searched for those marks.
_START = 20_000


def read_network(
    path: StrPath,
    *,
    format: str | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: str | bool | None = None,
    columns: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
) -> Network:
    r"""Read a network file, for use as a Scenario's `network`.

    The format is known by the content. Each option is worked out from the file if it is left out,
    so one is needed only where a file is ambiguous.

    Parameters
    ----------
    path
        The file, which may be compressed or an Excel workbook.
    format
        One of edges, matrix, graphml, gexf, gml, pajek, matrix-market, dl and json.
    encoding
        A code page, such as cp1250 or shift_jis.
    delimiter
        What separates the columns: tab, semicolon, comma, bar or space.
    header
        Whether the first row names the columns: True or False, or yes or no.
    columns
        The two ends and any weight, by name or number, as in "2,3,5".
    decimal
        The decimal mark: point or comma.
    sheet
        The name of a workbook's sheet.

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
    header = {True: "yes", False: "no"}[header] if isinstance(header, bool) else header
    options, limits = (
        Options(format, encoding, delimiter, header, columns, decimal, sheet),
        FileLimits(),
    )
    try:
        size = Path(path).stat().st_size
        limits.check("file_bytes", size, "bytes in a file")
        with Path(path).open("rb") as stream:
            # A pipe or a device has no size to check beforehand.
            data = stream.read(size or limits.file_bytes + 1)
        return read_bytes(data, options, limits)
    except OSError as error:
        raise fault(f"Cannot read {path}: {error.strerror}.") from None
    except ScenarioError as error:
        raise fault(f"{path}: {error}") from None


def read_bytes(data: bytes, options: Options, limits: FileLimits) -> Network:
    limits.check("file_bytes", len(data), "bytes in a file")
    ties = Ties(limits)
    data = text.unpack(data, ties)
    if data.startswith(b"PK\x03\x04"):
        workbook.read(data, options, ties)
    else:
        content = text.decode(data, options, ties)
        READERS[options.format or _recognise(content[:_START])][0](content, options, ties)
    return ties.network()


def _recognise(start: str) -> str:
    flags = re.IGNORECASE | re.MULTILINE
    return next(
        name for name, (_, mark) in READERS.items() if mark and re.search(mark, start, flags)
    )
