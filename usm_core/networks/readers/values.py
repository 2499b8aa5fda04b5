"""Names, sizes and weights as network files write them."""

import re

from ...support.errors import quote
from ...tables.cells import has_doubtful_comma, number
from ..ties import Ties, fault
from .options import Options

_FLOAT = re.compile(r"\d{1,15}\.0+|\d(\.\d{1,20})?[eE]\+\d\d")


def node_id(cell: str) -> str:
    """Programs that hold ids as floats write node 7 as 7.0, and node 100000 as 1e+05.

    A name that was wrapped within its cell is the same name.
    """
    if "\n" in cell:
        return cell.replace("\n", " ")
    is_float = ("." in cell or "+" in cell) and _FLOAT.fullmatch(cell)
    return f"{float(cell):.0f}" if is_float and float(cell).is_integer() else cell


def split(cell: str, separators: tuple[str, ...]) -> list[str]:
    """The names in a cell."""
    if not separators:
        return [node_id(cell)]
    if cell[:1] + cell[-1:] in ("[]", "{}"):
        # A list as Python prints it.
        parts = map("".join, re.findall(r"""'([^']*)'|"([^"]*)"|([^,\s][^,]*)""", cell[1:-1]))
    else:
        parts = map(str, re.split("|".join(map(re.escape, ("\n", *separators))), cell))
    return [node_id(name) for part in parts if (name := part.strip())]


def whole(word: str, what: str, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise fault(f"{what} must be a whole number, but is {quote(word)}.", line)
    return int(word)


def weight(cell: str, line: int, options: Options, ties: Ties) -> float:
    """An edge's weight. A blank one is 1, and one that is no number spoils only the weights."""
    ties.has_weights = True
    if not cell:
        ties.count("Blank weights read as 1")
        return 1.0
    value = number(cell, options.decimal)
    if value is None:
        ties.spoil_weights(f"line {line:,} has {quote(cell)}")
    elif not options.decimal and has_doubtful_comma(cell):
        ties.spoil_weights(f"{cell} on line {line:,} is ambiguous. Give the decimal option")
    return 1.0 if value is None else value
