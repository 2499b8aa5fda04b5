"""A shortcut through long stretches of an edge list in which every row is simply a tie.

It finds the cells with array operations, and looks only once at each distinct one. Lines near
anything odd are left untouched for `edge_list`, which alone explains and refuses.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...support.arrays import Floats, Ints
from ...tables.cells import number
from ...tables.options import DELIMITERS
from ...tables.text import Lines
from ..codes import scrambled
from ..ties import Ties
from .plan import Plan
from .values import node_id

#: Cells in UTF-8, padded with zeros to a multiple of eight bytes.
Texts = NDArray[np.bytes_]

#: A shorter text is read before pandas would have loaded.
LEAST_TEXT = 1_000_000
#: Characters split at a time: they stay in the cache, and little is lost when one is odd.
CHUNK = 2**17
_WIDEST_CELL = 64
#: What comments are known by.
_MARKS = ("#", "%", "//")
_FIRST_BYTES = np.array([2 ** (8 * count) - 1 for count in range(9)], "<u8")


class _Odd(Exception):
    """These lines need the careful reader."""


class _Cells(NamedTuple):
    data: bytes
    starts: Ints
    widths: Ints
    #: The number of each row's first cell.
    rows: Ints


@dataclass(frozen=True)
class Shortcut:
    lines: Lines
    delimiter: str

    def take(self, plan: Plan, decimal: str | None, odd: Collection[str], ties: Ties) -> int:
        """Read on until something is odd, as an end named in `odd` is. Returns the rows read."""
        if self.delimiter not in DELIMITERS.values() or len(self.lines.text) < LEAST_TEXT:
            return 0
        # Only the careful reader knows at which row a file passes the limit on nodes.
        room = (ties.limits.nodes - len(ties.numbers)) // 2
        ends, weights, listed = [], [], 0
        while text := self.lines.ahead(CHUNK):
            try:
                cells = _split(text, self.delimiter)
                pairs, values = _ends(cells, plan, odd), _weights(cells, plan.weight, decimal)
            except _Odd:
                break
            if listed + len(cells.rows) > room:
                break
            self.lines.skip(text)
            ties.has_weights |= values is not None
            ends.append(pairs)
            weights.append(np.ones(len(cells.rows)) if values is None else values)
            listed += len(cells.rows)
        if listed:
            names, which = _distinct(np.concatenate(ends))
            ties.add_all(list(map(node_id, names)), which, np.concatenate(weights))
        return listed


def _split(text: str, delimiter: str) -> _Cells:
    """The cells of whole lines, without the quotation marks or spaces around them."""
    if any(mark in text for mark in _MARKS) or _has_odd_space(text, delimiter):
        raise _Odd
    # The padding lets eight bytes be read from anywhere.
    data = text.encode() + bytes(8)
    letters = np.frombuffer(data, np.uint8)
    is_stop = (letters == ord("\n")) | (letters == ord("\t")) | (letters == ord(delimiter))
    stops = np.flatnonzero(is_stop)
    starts = np.append(0, stops[:-1] + 1)
    line = np.cumsum(letters[starts - 1] == ord("\n"))
    if delimiter == " ":
        filled = starts < stops
        starts, stops, line = starts[filled], stops[filled], line[filled]
    if not len(stops) or (stops - starts).max() > _WIDEST_CELL:
        raise _Odd
    if quotes := text.count('"'):
        quoted = (letters[starts] == ord('"')) & (letters[stops - 1] == ord('"'))
        quoted &= stops - starts > 1
        if quotes != 2 * quoted.sum():
            raise _Odd
        starts, stops = starts + quoted, stops - quoted
    while (spaced := (letters[starts] == ord(" ")) & (starts < stops)).any():
        starts += spaced
    while (spaced := (letters[stops - 1] == ord(" ")) & (starts < stops)).any():
        stops -= spaced
    return _Cells(data, starts, stops - starts, np.flatnonzero(np.diff(line, prepend=-1)))


def _has_odd_space(text: str, delimiter: str) -> bool:
    """Whether there is white space other than spaces, line ends and tabs that separate cells."""
    if "\t" in text and delimiter not in " \t":
        return True
    if text.isascii():
        return any(space in text for space in "\v\f\x1c\x1d\x1e\x1f")
    return bool(re.search(r"[^\S \t\n]", text))


def _ends(cells: _Cells, plan: Plan, odd: Collection[str]) -> Texts:
    places = plan.source, plan.targets[0]
    if np.diff(cells.rows, append=len(cells.starts)).min() <= max(places):
        raise _Odd
    ends = _texts(cells, np.add.outer(cells.rows, places).ravel())
    # Their first eight bytes are quick to compare, and a false alarm costs only time.
    beginnings = np.array([name.encode() for name in odd], "S8").view("<u8")
    if np.isin(_words(ends)[0], beginnings).any():
        raise _Odd
    return ends


def _weights(cells: _Cells, column: int | None, decimal: str | None) -> Floats | None:
    lengths = np.diff(cells.rows, append=len(cells.starts))
    if column is None or lengths.max() <= column:
        return None
    if lengths.min() <= column:
        raise _Odd
    texts, which = _distinct(_texts(cells, cells.rows + column))
    values = np.array([number(text, decimal) for text in texts], dtype=float)
    is_ambiguous = not decimal and any("," in text for text in texts)
    if is_ambiguous or not np.all((values > 0) & (values < np.inf)):
        raise _Odd
    return values[which]


def _texts(cells: _Cells, chosen: Ints) -> Texts:
    starts, widths = cells.starts[chosen], cells.widths[chosen]
    eights = np.ndarray(len(cells.data) - 7, "<u8", cells.data, strides=(1,))
    words = [
        eights[starts + np.minimum(widths, offset)] & _FIRST_BYTES[np.clip(widths - offset, 0, 8)]
        for offset in range(0, max(1, widths.max()), 8)
    ]
    return np.column_stack(words).view(f"S{8 * len(words)}").ravel()


def _words(texts: Texts) -> Ints:
    """Row n holds the nth eight bytes of each text."""
    return texts.view("<u8").reshape(len(texts), -1).T


def _distinct(texts: Texts) -> tuple[list[str], Ints]:
    """The different texts in order of appearance, and which of them each one is."""
    from pandas import factorize

    def numbered(values: Ints) -> Ints:
        # Pandas' own hash lets texts collide, and it would size its table as if all differed.
        return np.asarray(factorize(scrambled(values), size_hint=1024)[0])

    which, *later = map(numbered, _words(texts))
    for part in later:
        which = numbered(which << 32 | part)
    distinct = np.empty(which.max() + 1, texts.dtype)
    distinct[which] = texts
    return [text.decode() for text in distinct.tolist()], which
