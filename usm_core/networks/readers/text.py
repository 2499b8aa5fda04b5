"""From a file's bytes to its lines: unpacking, decoding, and the words and numbers in them."""

import codecs
import gzip
import io
import math
import re
import unicodedata
import zlib
from collections.abc import Iterator

from ...support.errors import quote
from ..ties import Ties, fault
from .options import Options

Line = tuple[int, str]
#: A line's number and its cells.
Row = tuple[int, list[str]]

_CHUNK = 2**20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_MISSING = {"na", "n/a", "nan", "null", "none", "-", ".", "?", "#n/a"}
_TRUTHS = {"true": 1.0, "yes": 1.0, "x": 1.0, "false": 0.0, "no": 0.0}


def unpack(data: bytes, ties: Ties) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        # Measuring first, and keeping nothing, lets a bomb be refused in little memory.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
            size = 0
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                ties.limits.check("unpacked_bytes", size, "bytes when unpacked")
            stream.seek(0)
            return stream.read()
    except (OSError, EOFError, zlib.error) as error:
        raise fault(f"The gzip data is damaged or cut short ({error}).") from None


def decode(data: bytes, options: Options, ties: Ties) -> str:
    """The text, with every line ending as a line feed."""
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]{1,30})", data[:300])
    encoding = options.encoding or _marked(data) or (declared and declared[1].decode())
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise fault(f"There is no encoding {quote(encoding)}. Try one such as cp1252.") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding:
            raise fault(f"This is not {encoding} text. Give the encoding option.", line) from None
        text = _with_code_page(data)
        ties.notices.append(
            f"Line {line:,} is not UTF-8, so Windows-1252 was assumed. If labels look wrong, give "
            "the encoding option."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\u00a0", " ").lstrip("\ufeff").rstrip("\x1a\0")
    if not text or text.isspace():
        raise fault("The file is empty.")
    has_surrogate = not text.isascii() and re.search("[\ud800-\udfff]", text)
    if has_surrogate or any(chr(control) in text for control in range(9)):
        raise fault("This is not text, gzip or an .xlsx workbook. Save it as CSV or GraphML.")
    return unicodedata.normalize("NFC", text)


def _with_code_page(data: bytes) -> str:
    """Text that is mostly UTF-8 keeps it, and only the stray bytes are read as Windows-1252."""
    text = data.decode("utf-8", "surrogateescape")
    stray = len(text) - len(data.decode("utf-8", "ignore"))
    if len(data) - len(text) < stray:
        return data.decode("cp1252", "replace")
    page = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    return text.translate(page)


def _marked(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = data[:200:2].count(0), data[1:200:2].count(0)
    if max(even, odd) > len(data[:200]) / 4 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


class Lines:
    """A place in a text. Iterating gives each later line that is not blank, with its number."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._at = self._passed = 0

    def __iter__(self) -> Iterator[Line]:
        text = self.text
        while (start := self._at) < len(text):
            end = text.find("\n", start)
            end = len(text) if end < 0 else end
            self._at, self._passed = end + 1, self._passed + 1
            if (line := text[start:end]).strip():
                yield self._passed, line

    def ahead(self, most: int) -> str:
        """The whole lines within the next `most` characters."""
        return self.text[self._at : self.text.rfind("\n", self._at, self._at + most) + 1]

    def skip(self, lines: str) -> None:
        """Pass over what `ahead` gave."""
        self._at += len(lines)
        self._passed += lines.count("\n")


def words(line: str) -> list[str]:
    """Split at white space, keeping a quoted name whole."""
    if '"' not in line:
        return line.split()
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]


def node_id(cell: str) -> str:
    """Programs that hold ids as floats write node 7 as 7.0."""
    is_float = "." in cell and re.fullmatch(r"\d{1,15}\.0+|\d\.\d{1,20}e\+\d\d", cell)
    return f"{float(cell):.0f}" if is_float and float(cell).is_integer() else cell


def whole(word: str, what: str, line: int) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise fault(f"{what} must be a whole number, but is {quote(word)}.", line)
    return int(word)


def number(cell: str, decimal: str | None = None) -> float | None:
    """A tie's value as people write one: NaN if it is missing, and None if it is no value."""
    if decimal == "comma":
        cell = cell.replace(".", "")
    try:
        return float(cell)
    except ValueError:
        word = cell.lower()
    if word in _MISSING:
        return math.nan
    if not (digits := re.sub("[ '\u00a0\u202f]", "", word)) or "," not in digits:
        return _TRUTHS.get(word) if digits == word or not digits.isdecimal() else float(digits)
    groups = decimal == "point" or digits.count(",") > 1 or digits.rfind(".") > digits.rfind(",")
    try:
        return float(
            digits.replace(",", "") if groups else digits.replace(".", "").replace(",", ".")
        )
    except ValueError:
        return None


def weight(cell: str, line: int, options: Options, ties: Ties) -> float:
    """An edge's weight. A blank one is 1, and one that is no number spoils only the weights."""
    ties.has_weights = True
    if not cell:
        ties.count("Blank weights read as 1")
        return 1.0
    value = number(cell, options.decimal)
    if value is None:
        ties.spoil_weights(f"line {line:,} has {quote(cell)}")
    elif "," in cell and not options.decimal and re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
        ties.spoil_weights(f"{cell} on line {line:,} is ambiguous. Give the decimal option")
    return 1.0 if value is None else value
