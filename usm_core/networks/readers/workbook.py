"""An .xlsx workbook with an edge list or a matrix on one of its sheets."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from ...support.errors import ScenarioError, quote
from ..ties import Ties, fault
from . import table, xml
from .options import Options
from .text import Row

_LIKELY = ("edges", "edge list", "edgelist", "ties", "links", "matrix", "network")
_MOST_ROWS = 2**20


def read(data: bytes, options: Options, ties: Ties) -> None:
    import openpyxl

    try:
        _check_archive(data, ties)
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            rows = list(_rows(_sheet(book, options, ties), ties))
    except ScenarioError:
        raise
    except Exception as error:
        # openpyxl raises whatever its parsers happen to, for a damaged file.
        raise fault(f"This archive is not a readable .xlsx workbook ({quote(error)}).") from None
    table.read(iter(rows), options, ties)


def _check_archive(data: bytes, ties: Ties) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        # zipfile stops at the size that a member declares, so these sizes can be trusted.
        ties.limits.check(
            "unpacked_bytes", sum(m.file_size for m in members), "bytes when unpacked"
        )
        for member in members:
            content = archive.read(member)
            if member.filename.endswith((".xml", ".rels")) or content.lstrip()[:1] == b"<":
                xml.parse(content)


def _sheet(book: Any, options: Options, ties: Ties) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if options.sheet:
        names = [name for name in sheets if name.casefold() == options.sheet.casefold()]
    else:
        filled = [name for name, sheet in sheets.items() if next(_rows(sheet, ties), None)]
        names = [name for name in filled if name.casefold() in _LIKELY] or filled
    if len(names) != 1:
        raise fault(
            f"The workbook's sheets are {quote(list(sheets), 200)}. Name one with the sheet option."
        )
    if len(sheets) > 1:
        ties.notices.append(
            f"Of the workbook's {len(sheets)} sheets, only {quote(names[0])} was read."
        )
    return sheets[names[0]]


def _rows(sheet: Any, ties: Ties) -> Iterator[Row]:
    # A sheet's declared size may be wrong, or huge.
    sheet.reset_dimensions()
    seen = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        seen += len(values)
        if line > _MOST_ROWS or seen > ties.limits.unpacked_bytes // 10:
            raise fault(
                "The sheet has cells far outside its table. Copy the table to a new sheet.", line
            )
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            # A sheet does not store a row's last blanks, and a blank end is not a broken row.
            yield line, cells + [""] * (len(cells) == 1)


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()
