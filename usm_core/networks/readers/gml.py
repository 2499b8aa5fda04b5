"""GML: nested lists of keys and values."""

import html
import re

from ...support.errors import quote
from ...tables.safe_xml import DEEPEST
from ..ties import Ties, fault
from .options import Options
from .records import add_edge, add_node

_TOKEN = re.compile(r'"[^"]*"?|#[^\n]*|[\[\]\n]|[^\s\[\]"]+')


def read(text: str, options: Options, ties: Ties) -> None:
    ties.notices.append("A GML file.")
    path: list[str] = []
    fields: dict[str, str] = {}
    key, line, graphs = None, 1, 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] == "#" and key is None:
            continue
        elif token == "]":
            if not path or key:
                raise fault("This ] closes nothing, or follows a key with no value.", line)
            if len(path) == 2:
                _finish(path[-1], fields, line, options, ties)
            path.pop()
        elif key is None:
            if not token[0].isalpha() and token[0] != "_":
                raise fault(f"A key should stand here, not {quote(token)}.", line)
            key = token
        elif token == "[":
            path.append(key.lower())
            graphs += path == ["graph"]
            if len(path) > DEEPEST or graphs > 1:
                raise fault(f"The file nests over {DEEPEST} deep, or has a second graph.", line)
            key, fields = None, {} if len(path) == 2 else fields
        else:
            if len(path) == 2:
                fields[key.lower() if key.lower() in ("id", "source", "target") else key] = _text(
                    token
                )
            key, line = None, line + token.count("\n")
    if path or key:
        raise fault("The file ends before its last ], so it may be cut short.", line)


def _text(token: str) -> str:
    # A reference of thousands of digits is more than `unescape` can convert.
    return html.unescape(re.sub(r"&#\d{9,}", "?", token.strip('"')))


def _finish(kind: str, fields: dict[str, str], line: int, options: Options, ties: Ties) -> None:
    try:
        if kind == "node":
            add_node(fields.pop("id"), fields, ties)
        elif kind == "edge":
            add_edge((fields["source"], fields["target"]), fields, line, options, ties)
    except KeyError as missing:
        raise fault(f"The {kind} that ends here has no {missing.args[0]}.", line) from None
