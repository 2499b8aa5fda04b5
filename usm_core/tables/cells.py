"""What a cell holds: a number as people write one, or nothing."""

import math
import re

_MISSING = {"na", "n/a", "nan", "null", "none", "-", ".", "?", "#n/a", "<na>"}
_TRUTHS = {"true": 1.0, "yes": 1.0, "x": 1.0, "false": 0.0, "no": 0.0}
_NUMPY = re.compile(r"(?:np|numpy)\.(?:float|u?int)\d*\((.*)\)")


def is_missing(cell: str) -> bool:
    return not cell or cell.lower() in _MISSING


def is_yes_or_no(cell: str) -> bool:
    return cell.lower() in _TRUTHS


def has_doubtful_comma(cell: str) -> bool:
    """Whether it is a number such as 1,250, whose comma could mark decimals or thousands."""
    return "," in cell and bool(re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell))


def number(cell: str, decimal: str | None = None) -> float | None:
    """NaN if it is missing, and None if it is no number. Yes is 1, and no is 0."""
    if decimal == "comma":
        cell = cell.replace(".", "")
    try:
        return float(cell)
    except ValueError:
        word = cell.lower()
    if word in _MISSING:
        return math.nan
    if wrapped := _NUMPY.fullmatch(word):
        return number(wrapped[1][:40])
    if not (digits := re.sub("[ '\u00a0\u202f]", "", word)) or "," not in digits:
        return _TRUTHS.get(word) if digits == word or not digits.isdecimal() else float(digits)
    groups = decimal == "point" or digits.count(",") > 1 or digits.rfind(".") > digits.rfind(",")
    try:
        return float(
            digits.replace(",", "") if groups else digits.replace(".", "").replace(",", ".")
        )
    except ValueError:
        return None
