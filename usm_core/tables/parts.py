"""What a file holds: one text, a workbook's sheets, or an archive's members."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ..support.errors import quote
from . import delimited, text, workbook
from .options import TableOptions
from .report import Answer, ByteLimits, Question, Report, fault
from .sources import File
from .table import Row, Table

_CHUNK = 2**20
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
#: What archivers and authors put beside the data.
_NOT_DATA = re.compile(
    r"(^|/)(__MACOSX/|\.|(read_?me|licen[cs]e|citation|meta\.)[^/]*$)|/$"
    r"|\.(html?|md|pdf|png|jpe?g|svg|docx?|bib|r|py|ipynb)$",
    re.IGNORECASE,
)
_MOST_MEMBERS = 1000


@dataclass(frozen=True)
class Part:
    """A text has `data`, and a sheet has `rows`. A file that is only one text has no name."""

    name: str
    data: Callable[[], bytes] | None = None
    rows: Callable[[], Iterator[Row]] | None = None

    def text(self, options: TableOptions, report: Report) -> str:
        assert self.data
        return text.decode(self.data(), options.encoding, report)

    def table(self, options: TableOptions, report: Report) -> Table:
        if self.rows:
            return Table.of(self.rows(), options.decimal)
        return delimited.table_in(self.text(options, report), options, report)


def parts_of(file: File, limits: ByteLimits) -> list[Part]:
    limits.check("file_bytes", len(file.data), "bytes in a file")
    data = _without_gzip(file.data, limits)
    if not data.startswith(_ZIP):
        return [Part("", lambda: data)]
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, EOFError, OverflowError):
        raise fault("The zip archive or workbook is damaged or cut short.") from None
    names = archive.namelist()
    # zipfile stops at the size that a member declares, so these sizes can be trusted.
    size = sum(member.file_size for member in archive.infolist())
    limits.check("unpacked_bytes", size, "bytes when unpacked")
    if len(names) > _MOST_MEMBERS:
        raise fault(f"The archive has over {_MOST_MEMBERS:,} files. Unpack the one that you need.")
    if any(name.startswith("xl/") for name in names):
        sheets = workbook.sheets_of(data, map(partial(_member, archive), names), limits)
        parts = [Part(name, rows=rows) for name, rows in sheets.items()]
    elif {"mimetype", "[Content_Types].xml"} & set(names):
        raise fault("This is an office document, but no .xlsx workbook. Save it as .xlsx or CSV.")
    else:
        room = replace(limits, unpacked_bytes=limits.unpacked_bytes - size)
        wanted = (name for name in names if not _NOT_DATA.search(name.removeprefix("./")))
        parts = [Part(name, partial(_text_member, archive, name, room)) for name in wanted]
    if not parts:
        raise fault("The workbook or archive holds no data.")
    return parts


def named(parts: Sequence[Part], name: str) -> Part | None:
    """By its whole name, or else without its folder, or else without its ending too."""
    for pattern in ("$^", r".*/", r".*/|\.\w+$"):
        found = [p for p in parts if re.sub(pattern, "", p.name).casefold() == name.casefold()]
        if len(found) == 1:
            return found[0]
    return None


def pick(parts: Sequence[Part], sheet: str | None, likely: Sequence[Part], what: str) -> Part:
    """The part that the sheet option names, or the only likely one. `what` it should hold."""
    if not parts[0].name:
        return parts[0]
    if found := named(parts, sheet) if sheet else likely[0] if len(likely) == 1 else None:
        return found
    doubt = f"There is no sheet or file {quote(sheet)}." if sheet else f"Which part holds {what}?"
    offered = (parts if sheet else likely or parts)[:12]
    raise Question(doubt, *(Answer(quote(part.name), {"sheet": part.name}) for part in offered))


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    try:
        # These two ways of packing are unpacked a piece at a time, which keeps a bomb harmless.
        if archive.getinfo(name).compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            with archive.open(name) as stream:
                return b"".join(iter(partial(stream.read, _CHUNK), b""))
    except (zipfile.BadZipFile, zlib.error, RuntimeError, OSError, EOFError, ValueError):
        pass
    raise fault(f"{quote(name)} is damaged, has a password or is oddly packed. Unpack it first.")


def _text_member(archive: zipfile.ZipFile, name: str, limits: ByteLimits) -> bytes:
    data = _without_gzip(_member(archive, name), limits)
    if data.startswith(_ZIP):
        raise fault(f"{quote(name)} is a workbook or archive inside an archive. Unpack it first.")
    return data


def _without_gzip(data: bytes, limits: ByteLimits) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        # Measuring first, and keeping nothing, lets a bomb be refused in little memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            size = 0
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                limits.check("unpacked_bytes", size, "bytes when unpacked")
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, zlib.error):
        raise fault("The gzip data is damaged or cut short.") from None
