"""Which reader a text goes to. A new format is one module and one entry here."""

import re
from collections.abc import Callable

from ...tables import delimited
from ...tables.parts import Part
from ..ties import Ties
from . import dl, foreign, gml, matrix_market, node_link, notation, pajek, table, xml
from .options import Options
from .plan import Preview

Reader = Callable[[str, Options, Ties], None]

#: Each format's reader, and what marks its start. Any other text is a table.
READERS: dict[str, tuple[Reader, str | None]] = {
    "graphml": (xml.read, r"\A\s*<(\?xml|!|(\w+:)?(graphml|gexf|html|svg)\b)"),
    "gexf": (xml.read, None),
    "json": (node_link.read, r'\A\s*(\{\s*["}]|\[\s*[\[{\]])'),
    "matrix-market": (matrix_market.read, r"^[ \t]*%+[ \t]*MatrixMarket"),
    "pajek": (pajek.read, r"^[ \t]*\*(vertices[ \t]+\d|network\b|(arcs|edges)(list)?[ \t]*$)"),
    "dl": (dl.read, r"^[ \t]*dl[\s,]+(n[rcm]?\s*[= ]\s*\d|format\s*=)"),
    "gml": (gml.read, r"(^|[ \t])graph\s*\["),
}
#: How much of a file's start is searched for those marks.
_START = 20_000


def read(part: Part, options: Options, ties: Ties, preview: Preview) -> None:
    if part.rows:
        return table.read(part.table(options, ties), options, ties, preview)
    text = part.text(options, ties)
    if not options.format:
        foreign.refuse(text)
    if (name := options.format or _recognise(text[:_START])) in READERS:
        return READERS[name][0](text, options, ties)
    text, options = notation.as_rows(text, options)
    return table.read(delimited.table_in(text, options, ties), options, ties, preview)


def _recognise(start: str) -> str:
    flags = re.IGNORECASE | re.MULTILINE
    marked = (name for name, (_, mark) in READERS.items() if mark and re.search(mark, start, flags))
    return next(marked, "")
