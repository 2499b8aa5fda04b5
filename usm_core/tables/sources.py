"""A path, an open file or a DataFrame, as the bytes of a file."""

from __future__ import annotations

import csv
import io
import os
import sys
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ..support.errors import quote
from ..support.files import StrPath
from .report import ByteLimits, fault

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "StrPath | IO[Any] | pd.DataFrame"


class File(NamedTuple):
    name: str
    data: bytes
    #: Options that are known for certain, because the bytes were made here.
    known: dict[str, str] = {}  # noqa: RUF012


def is_frame(source: object) -> bool:
    # Whoever holds a DataFrame has imported pandas; nobody else should wait for that.
    return isinstance(source, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def load(source: Any, limits: ByteLimits, keep_index: bool = False) -> File:
    """A DataFrame's index of unnamed numbers is left out, unless `keep_index` is set."""
    if is_frame(source):
        return _from_frame(source, keep_index)
    is_path = isinstance(source, str | os.PathLike)
    if not is_path and not hasattr(source, "read"):
        raise fault(f"Give a path, an open file or a DataFrame, not {quote(source)}.")
    name = str(source if is_path else getattr(source, "name", "The open file"))
    try:
        if not is_path:
            data = _read_all(source, limits.file_bytes)
        elif (size := Path(source).stat().st_size) > limits.file_bytes:
            limits.check("file_bytes", size, f"bytes in a file such as {name}")
        else:
            with Path(source).open("rb") as stream:
                # A pipe or a device has no size to check beforehand.
                data = stream.read(size or limits.file_bytes + 1)
    except UnicodeDecodeError:
        raise fault(f"{name} is not in the encoding it was opened with. Use mode 'rb'.") from None
    except (OSError, ValueError) as error:
        why = getattr(error, "strerror", None) or "it is not open for reading"
        raise fault(f"Cannot read {name}: {why}.") from None
    if isinstance(data, str):
        return File(name, data.encode(errors="replace"), {"encoding": "utf-8"})
    return File(name, data)


def _read_all(stream: IO[Any], most: int) -> Any:
    """A read may give less than it was asked for, and reserves room for all of that."""
    pieces, size = [stream.read(io.DEFAULT_BUFFER_SIZE)], 0
    while pieces[-1] and (size := size + len(pieces[-1])) <= most:
        pieces.append(stream.read(2**20))
    return pieces[-1][:0].join(pieces)


def _from_frame(frame: pd.DataFrame, keep_index: bool) -> File:
    index, columns = frame.index, frame.columns
    if columns.nlevels > 1:
        frame = frame.set_axis(columns.get_level_values(-1), axis="columns")
    is_square = len(index) > 3 and set(index) == set(frame.columns)
    is_numbered = index.dtype.kind in "iu" and index.name is None and columns.name is None
    has_index = keep_index or is_square or not is_numbered
    has_header = has_index or list(frame.columns) != list(range(frame.shape[1]))
    text = frame.to_csv(index=has_index, header=has_header, quoting=csv.QUOTE_NONNUMERIC)
    known = {"encoding": "utf-8", "delimiter": "comma", "header": "yes" if has_header else "no"}
    return File("The DataFrame", text.encode(errors="replace"), known)
