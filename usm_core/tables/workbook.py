"""The sheets of an .xlsx workbook."""

import io
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

from ..support.errors import ScenarioError
from . import safe_xml
from .report import ByteLimits, fault
from .table import Row
from .text import visible

_MOST_ROWS = 2**20


def sheets_of(
    data: bytes, members: Iterable[bytes], limits: ByteLimits
) -> dict[str, Callable[[], Iterator[Row]]]:
    """For each sheet that is not empty, a function that gives its rows."""
    import openpyxl

    for content in members:
        if content[:200].lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<"):
            safe_xml.parse(content)
    with _reading():
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        filled = [sheet for sheet in book.worksheets if list(islice(_rows(sheet, limits), 1))]
    return {sheet.title: partial(_all_rows, sheet, limits) for sheet in filled}


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            yield
    except ScenarioError:
        raise
    except Exception:
        # openpyxl raises whatever its parsers happen to, for a damaged file.
        raise fault("The workbook is damaged. Save it again as .xlsx, or as CSV.") from None


def _all_rows(sheet: Any, limits: ByteLimits) -> Iterator[Row]:
    with _reading():
        return iter(list(_rows(sheet, limits)))


def _rows(sheet: Any, limits: ByteLimits) -> Iterator[Row]:
    # A sheet's declared size may be wrong, or huge.
    sheet.reset_dimensions()
    seen = 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        seen += len(values)
        if line > _MOST_ROWS or seen > limits.unpacked_bytes // 10:
            raise fault(
                "The sheet has cells far outside its table. Copy the table to a new sheet.", line
            )
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            # A sheet does not store a row's last blanks, and a blank cell is not a broken row.
            yield line, cells + [""] * (len(cells) == 1)


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else visible(str(value)).strip()
