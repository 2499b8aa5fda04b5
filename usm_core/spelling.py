"""Parameters as text, the way flags, URLs and typed boxes spell them."""

import json
import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .parameters import FIELDS, unknown_parameter


def parse(name: str, text: str) -> Any:
    """The value that `text` spells, None if it is blank. Nonsense is left for Scenario to name."""
    if name not in FIELDS:
        raise unknown_parameter(name)
    text = text.strip()
    if not text:
        return None
    try:
        if text.startswith("["):
            return json.loads(text)
        if re.fullmatch(r"\d+/\d+", text):
            return float(Fraction(text))
        number = Decimal(text)
        # Decimal keeps every digit of a long seed and still reads 1e4 as a whole number.
        whole = number.adjusted() < 30 and number == int(number)
        return int(number) if whole else float(number)
    except (ArithmeticError, ValueError, RecursionError):
        return text


def spell(value: Any) -> str:
    """The shortest text that `parse` reads back as `value`."""
    if value is None:
        return ""
    if isinstance(value, float):
        return format(Decimal(repr(value)).normalize(), "f" if value >= 1e-4 or not value else "e")
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def parse_list(name: str, text: str) -> list[Any]:
    """Values separated by commas. Commas inside brackets belong to a value."""
    items, depth = [""], 0
    for character in text:
        depth += (character == "[") - (character == "]")
        if character == "," and depth == 0:
            items.append("")
        else:
            items[-1] += character
    return [parse(name, item) for item in items if item.strip()]
