"""Parameters as text, the way flags, URLs and typed boxes spell them."""

import json
import re
from decimal import Decimal
from typing import Any

from ..support.errors import ScenarioError, quote
from ..support.numerals import read_number
from .names import Names
from .parameters import TEXT_PARAMETERS, is_whole, parameter_named


def parse(name: str, text: str) -> Any:
    """The value that `text` spells, None if it is blank. Scenario refuses any other text."""
    name, text = parameter_named(name), text.strip()
    if not text or name in TEXT_PARAMETERS:
        return text or None
    if text.startswith(("[", "{")):
        try:
            return json.loads(text)
        except (ValueError, RecursionError):
            return text
    number = read_number(text, name, is_whole(name))
    return text if number is None else number


def spell(value: Any) -> str:
    """The shortest text that `parse` reads back as `value`."""
    if value is None:
        return ""
    if isinstance(value, Names):
        return str(value)
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f" if value >= 1e-4 or not value else "e")
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def parse_list(name: str, text: str) -> list[Any]:
    """Values separated by commas, or by semicolons if there are any, outside brackets."""
    name = parameter_named(name)
    items = _split(text, ";")
    if len(items) == 1:
        items = _split(text, ",")
        # A part such as 05 or 000 shows that the comma was inside a number.
        if name not in TEXT_PARAMETERS and any(re.match(r"0\d", item) for item in items[1:]):
            raise ScenarioError(
                f"In {quote(text)} a comma could separate two values of {name} or be part of a "
                "number. Write numbers as 0.05 and 1000, or put semicolons between the values.",
                name,
            )
    return [parse(name, item) for item in items if item.strip()]


def _split(text: str, separator: str) -> list[str]:
    items, depth = [""], 0
    for character in text:
        depth += (character in "[{") - (character in "]}")
        if character == separator and depth == 0:
            items.append("")
        else:
            items[-1] += character
    return items
