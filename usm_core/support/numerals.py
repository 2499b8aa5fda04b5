"""Numbers as people type them: 0.05, 5%, 0,05, 1/20, 1e4 and 10,000."""

import re
from decimal import Decimal
from fractions import Fraction

from .errors import ScenarioError, quote

_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?P<mark>[,. '’])\d{3}(?:(?P=mark)\d{3})*")
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+(?:[eE][+-]?\d+)?")


def read_number(text: str, name: str, is_whole: bool) -> int | float | None:
    """The number that `text` spells, or None if it spells none.

    `is_whole` says that `name` counts something, which settles what 1,000 means.
    """
    plain = " ".join(text.split()).replace("−", "-")
    is_percentage = plain.endswith("%") and not is_whole
    plain = plain.removesuffix("%").rstrip() if is_percentage else plain
    grouped = _THOUSANDS.fullmatch(plain)
    mark = grouped["mark"] if grouped else ""
    if mark == "," and plain.count(",") == 1 and not is_whole:
        raise ScenarioError(
            f"{name} is {quote(text)}, and the comma could mark decimals or thousands. "
            f"Write {plain.replace(',', '.')} or {plain.replace(',', '')}.",
            name,
        )
    # A single point is a decimal point, as programs write it.
    if mark and not (mark == "." and plain.count(".") == 1):
        plain = plain.replace(mark, "")
    elif _DECIMAL_COMMA.fullmatch(plain):
        plain = plain.replace(",", ".")
    try:
        if re.fullmatch(r"\d+/\d+", plain):
            return float(Fraction(plain) / (100 if is_percentage else 1))
        # Decimal keeps every digit of a long seed and still reads 1e4 as a whole number.
        number = Decimal(plain).scaleb(-2) if is_percentage else Decimal(plain)
        return int(number) if number.adjusted() < 30 and number == int(number) else float(number)
    except (ArithmeticError, ValueError):
        return None
