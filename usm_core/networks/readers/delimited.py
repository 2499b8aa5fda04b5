"""Text as rows of cells: which character separates them, and which lines are comments."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

from ..ties import Ties, fault
from . import table
from .options import DELIMITERS, Options
from .plain import Shortcut
from .table import HEAD
from .text import Line, Lines, Row, words

_COMMENT = re.compile(r"\s*(#|%|//)([\s#%=*-]|$)")
_NUMBER = r"[-+]?[\d.]+(?:,\d+)?(?:e[-+]?\d+)?"
# NetworkX's write_edgelist ends each line with the edge's data as a dict.
_DATA = re.compile(r"\{[^{}]*\}\s*$")


def read(text: str, options: Options, ties: Ties) -> None:
    source, comments = Lines(text), list[Line]()
    kept = _without_comments(source, comments, ties)
    head = list(islice(kept, HEAD))
    delimiter = DELIMITERS.get(options.delimiter or "")
    if head and (excel := re.fullmatch(r'"?sep=(.)"?\s*', head[0][1], re.IGNORECASE)):
        delimiter, head = delimiter or excel[1], head[1:]
    delimiter = delimiter or _delimiter([line for _, line in head])
    # Where semicolons separate numbers with commas in them, the comma is the decimal mark.
    # The point in 1.200 may mark thousands, so it says nothing against that.
    sample = "\n".join(line for _, line in head)
    marks = set(re.findall(r";(?![1-9]\d{0,2}\.\d{3}\b)\d+([.,])\d+(?=;|$)", sample, re.MULTILINE))
    if delimiter == ";" and not options.decimal and marks == {","}:
        options = replace(options, decimal="comma")
    rows, shortcut = _rows(chain(head, kept), delimiter), Shortcut(source, delimiter)
    konect = re.match(r"%\s*(a?sym|bip)\b", comments[0][1]) if comments else None
    if konect and not options.columns:
        return table.read_konect(rows, konect[1] == "bip", options, ties, shortcut)
    # A last comment such as "# FromNodeId ToNodeId" may be the header.
    above = [(n, re.sub('[#%"]', "", line)) for n, line in comments if head and n < head[0][0]]
    return table.read(rows, options, ties, next(_rows(iter(above[-1:]), delimiter), None), shortcut)


def _without_comments(source: Lines, first: list[Line], ties: Ties) -> Iterator[Line]:
    for line in source:
        if not _COMMENT.match(line[1]):
            yield line
            continue
        ties.count("Comment lines skipped")
        if len(first) < HEAD:
            first.append(line)


def _delimiter(sample: list[str]) -> str:
    """The first that splits most lines. Titles come first, so the later lines count."""
    sample = [re.sub(r'"[^"]*"', "_", _DATA.sub("1", line[:2000])) for line in sample]
    sample = sample[min(len(sample) // 3, 10) :]
    for delimiter in "\t;,|":
        if 2 * sum(delimiter in line for line in sample) < max(1, len(sample)):
            continue
        # Spaces may be what really separates, as in "1 2<tab>5" or "Ann Bo 0,5".
        spaced = rf"\s*{_NUMBER}([ \t]+{_NUMBER})+\s*" if delimiter in "\t," else "$^"
        if delimiter == ",":
            spaced += r"|\s*[^\s,]+\s+[^\s,]+\s+\d+(,\d+)?\s*"
        is_spaced = [bool(re.fullmatch(spaced, line)) and " " in line.strip() for line in sample]
        return " " if 2 * sum(is_spaced) > len(sample) else delimiter
    return " "


def _rows(source: Iterator[Line], delimiter: str) -> Iterator[Row]:
    for number, line in source:
        if line.rstrip().endswith("}") and (data := _DATA.search(line)):
            found = re.search(r"weight['\"]: ([^,}]+)", data[0])
            line = line[: data.start()] + (found[1] if found else "1")
        if delimiter == " ":
            cells = words(line if '"' in line else line.partition(" # ")[0])
        elif '"' in line:
            cells = _quoted(number, line, source, delimiter)
        else:
            cells = [cell.strip() for cell in line.split(delimiter)]
        if any(cells):
            yield number, cells


def _quoted(number: int, line: str, rest: Iterator[Line], delimiter: str) -> list[str]:
    """A quoted cell may run over several lines, which are then taken from `rest`."""
    ran_out = False

    def continuation() -> Iterator[str]:
        nonlocal ran_out
        yield from (f" {more}" for _, more in islice(rest, 20))
        ran_out = True

    try:
        cells = next(
            csv.reader(chain([line], continuation()), delimiter=delimiter, skipinitialspace=True)
        )
    except (csv.Error, ValueError) as error:
        raise fault(f"This line cannot be split into cells ({error}).", number) from None
    if ran_out:
        raise fault("A quotation mark opens here and never closes.", number)
    return [cell.strip() for cell in cells]
