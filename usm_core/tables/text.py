"""From a file's bytes to its lines and words."""

import codecs
import re
import unicodedata
from collections.abc import Iterator

from ..support.errors import quote
from .report import Report, fault

Line = tuple[int, str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
#: Characters that cannot be seen, and spaces that look like any other.
_UNSEEN = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202b\u202c\u2060\ufeff\u00ad"), "")
_UNSEEN |= dict.fromkeys([0xA0, *range(0x2000, 0x200B), 0x202F], " ")
#: Inside a word these two are part of its spelling, as in Persian.
_STRAY_JOINER = re.compile(r"[\u200c\u200d](?:(?=[\s,;|\"]|$)|(?<![^\s,;|\"].))")
#: Binary files by how they begin, with a way to turn each into one that can be read.
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as .xlsx",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|.{257}ustar": "an archive. Unpack it",
    rb"RD[XA]\d\n|X\n\0\0": "R data. In R, write it out with write.csv",
    rb"\$FL[23]|<stata_dta>": "SPSS or Stata data. Export it as CSV",
    rb"\x80[\x02-\x05]|\x93NUMPY|PAR1|MATLAB \d": "a program's own data. Write it out as CSV",
    rb"%PDF-": "a PDF. Copy its table into a spreadsheet",
}


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    """The text, with every line ending as a line feed."""
    for start, advice in _BINARY.items():
        if re.match(start, data[:300], re.DOTALL):
            raise fault(f"This is {advice}.")
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]{1,30})", data[:300])
    encoding = encoding or _marked(data) or (declared[1].decode() if declared else None)
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise fault(f"There is no encoding {quote(encoding)}. Try one such as cp1252.") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if encoding:
            raise fault(f"This is not {encoding} text. Give the encoding option.", line) from None
        text = _with_code_page(data)
        report.notices.append(
            f"Line {line:,} is not UTF-8, so Windows-1252 was assumed. If labels look wrong, give "
            "the encoding option."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = visible(text).rstrip("\x1a\0")
    if not text or text.isspace():
        raise fault("The file is empty.")
    has_surrogate = not text.isascii() and re.search("[\ud800-\udfff]", text)
    if has_surrogate or any(chr(control) in text for control in range(9)):
        raise fault("This is not text, gzip, zip or an .xlsx workbook. Save it as CSV.")
    return text


def visible(text: str) -> str:
    """Text that looks the same becomes the same."""
    if text.isascii():
        return text
    for code, plain in _UNSEEN.items():
        text = text.replace(chr(code), plain)
    return unicodedata.normalize("NFC", _STRAY_JOINER.sub("", text))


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
