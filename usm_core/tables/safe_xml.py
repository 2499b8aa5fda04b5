"""XML, streamed, without what could blow up. Namespaces are ignored."""

from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from ..support.errors import ScenarioError
from .report import fault

DEEPEST = 100
_MOST_PIECES = 20


def parse(
    content: str | bytes,
    start: Callable[[str, dict[str, str], int], None] | None = None,
    end: Callable[[str, str, int], None] | None = None,
) -> None:
    """Calls start(tag, attributes, line) and end(tag, text, line)."""
    parser = expat.ParserCreate()
    # The pieces of text in each element that is still open.
    texts: list[list[str]] = [[]]

    def on_start(tag: str, attributes: dict[str, str]) -> None:
        if len(texts) > DEEPEST:
            raise fault(f"The XML is nested over {DEEPEST} deep.", parser.CurrentLineNumber)
        # The white space between many children would pile up.
        del texts[-1][_MOST_PIECES:]
        texts.append([])
        if start:
            start(tag.rpartition(":")[2].lower(), attributes, parser.CurrentLineNumber)

    def on_end(tag: str) -> None:
        text = "".join(texts.pop()).strip()
        if end:
            end(tag.rpartition(":")[2].lower(), text, parser.CurrentLineNumber)

    def on_declaration(*_: Any) -> None:
        raise fault(
            "XML entities and defaults are not accepted. Remove the DOCTYPE.",
            parser.CurrentLineNumber,
        )

    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    parser.CharacterDataHandler = lambda piece: texts[-1].append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = on_declaration
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise fault(f"The XML is broken: {expat.ErrorString(error.code)}.", error.lineno) from None
    except (LookupError, ValueError) as error:
        if isinstance(error, ScenarioError):
            raise
        raise fault("The XML declares an encoding that cannot be read.") from None
