"""Text as rows of cells: which character separates them, and which lines are comments."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice

from .options import DELIMITERS, TableOptions
from .report import Report, fault
from .table import HEAD, Row, Table
from .text import Line, Lines, words

_COMMENT = re.compile(r"\s*(#|%|//)([\s#%=*-]|$)|```\w*\s*$")
_NUMBER = r"[-+]?[\d.]+(?:,\d+)?(?:e[-+]?\d+)?"
#: A backslash before a quotation mark that does not end its cell.
_ESCAPED = re.compile(r'\\"(?![,;|\t]|$)')


def table_in(text: str, options: TableOptions, report: Report) -> Table:
    source, comments = Lines(text), list[Line]()
    kept = _without_comments(source, comments, report)
    head = list(islice(kept, HEAD))
    delimiter = DELIMITERS.get(options.delimiter or "")
    if head and (excel := re.fullmatch(r'"?sep=(.)"?\s*', head[0][1], re.IGNORECASE)):
        delimiter, head = delimiter or excel[1], head[1:]
    delimiter = delimiter or _delimiter([line for _, line in head])
    # Where semicolons separate numbers with commas in them, the comma is the decimal mark.
    # The point in 1.200 may mark thousands, so it says nothing against that.
    sample = "\n".join(line for _, line in head)
    marks = set(re.findall(r";(?![1-9]\d{0,2}\.\d{3}\b)\d+([.,])\d+(?=;|$)", sample, re.MULTILINE))
    decimal = options.decimal or ("comma" if delimiter == ";" and marks == {","} else None)
    rows = _rows(chain(head, kept), delimiter)
    above = [(n, re.sub('[#%"]', "", line)) for n, line in comments if head and n < head[0][0]]
    commented = next(_rows(iter(above[-1:]), delimiter), None)
    return Table(list(islice(rows, HEAD)), rows, decimal, source, delimiter, comments, commented)


def _without_comments(source: Lines, first: list[Line], report: Report) -> Iterator[Line]:
    for line in source:
        if not _COMMENT.match(line[1]):
            yield line
            continue
        report.count("Comment lines skipped")
        if len(first) < HEAD:
            first.append(line)


def _delimiter(sample: list[str]) -> str:
    """The first that splits most lines. Titles come first, so the later lines count."""
    sample = [re.sub(r'"[^"]*"', "_", line[:2000]) for line in sample]
    # One that splits every line alike is better evidence, since a cell may hold a list.
    counts = {mark: {line.count(mark) for line in sample} for mark in "\t;,|"}
    even = [mark for mark, found in counts.items() if len(found) == 1 and 0 not in found]
    is_telling = len(sample) > 2 and not re.search(r"\d,\d|\t", sample[0])
    if _are_lists_after_a_comma(sample):
        return ","
    if even and is_telling:
        return even[0]
    sample = sample[min(len(sample) // 3, 10) :]
    for delimiter in "\t;,|":
        # A line of one word has nothing to split.
        several = [line for line in sample if re.search(r"[\s;,|]", line.strip())]
        if 2 * sum(delimiter in line for line in several) < max(1, len(several)):
            continue
        # Spaces may be what really separates, as in "1 2<tab>5" or "Ann Bo 0,5".
        spaced = rf"\s*{_NUMBER}([ \t]+{_NUMBER})+\s*" if delimiter in "\t," else "$^"
        if delimiter == ",":
            spaced += r"|\s*[^\s,]+\s+[^\s,]+\s+\d+(,\d+)?\s*"
        is_spaced = [bool(re.fullmatch(spaced, line)) and " " in line.strip() for line in sample]
        return " " if 2 * sum(is_spaced) > len(sample) else delimiter
    return " "


def _are_lists_after_a_comma(sample: list[str]) -> bool:
    """As in "Ann,Bo;Cy", where each row starts with another name and the rest are such names."""
    rows = [re.fullmatch(r"([^,;\t]+),([^,\t]*)", line) for line in sample]
    firsts = {row[1].strip() for row in rows if row}
    others = [name.strip() for row in rows if row for name in row[2].split(";")]
    is_mostly_known = 4 * sum(name in firsts for name in others) > 3 * len(others)
    return len(others) > len(firsts) == len(rows) > 2 and is_mostly_known


def _rows(source: Iterator[Line], delimiter: str) -> Iterator[Row]:
    for number, line in source:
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
        yield from (f"\n{more}" for _, more in islice(rest, 20))
        ran_out = True

    try:
        lines, escape = chain([line], continuation()), "\\" if _ESCAPED.search(line) else None
        cells = next(
            csv.reader(lines, delimiter=delimiter, skipinitialspace=True, escapechar=escape)
        )
    except (csv.Error, ValueError):
        raise fault("This line cannot be split into cells, or one is too long.", number) from None
    if ran_out:
        raise fault("A quotation mark opens here and never closes.", number)
    return [cell.strip() for cell in cells]
