"""HTML that the server wrote, as Dash components. Its text can never become markup again."""

from html.parser import HTMLParser
from typing import Any

from dash import html

_EMPTY = ("br", "hr", "img")
_PROPERTIES = {"class": "className", "tabindex": "tabIndex"}


def components_of(markup: str) -> list[Any]:
    """The markup must be well formed, as that of a lesson or of a figure's report is."""
    parser = _Parser()
    parser.feed(markup)
    parser.close()
    return parser.open[0][2]


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        #: The elements that have begun: each one's tag, properties and children so far.
        self.open: list[tuple[str, dict[str, Any], list[Any]]] = [("", {}, [])]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        properties: dict[str, Any] = {_PROPERTIES.get(name, name): value for name, value in attrs}
        if "style" in properties:
            # Markdown writes a style only to align a table's column.
            properties["style"] = {"textAlign": properties["style"].partition(":")[2]}
        if tag in _EMPTY:
            self.open[-1][2].append(getattr(html, tag.capitalize())(**properties))
        else:
            self.open.append((tag, properties, []))

    def handle_endtag(self, tag: str) -> None:
        if tag not in _EMPTY:
            tag, properties, children = self.open.pop()
            self.open[-1][2].append(getattr(html, tag.capitalize())(children, **properties))

    def handle_data(self, data: str) -> None:
        if data.strip() or self.open[-1][0] not in ("table", "thead", "tbody", "tr"):
            self.open[-1][2].append(data)
