"""UCINET's DL."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from ...support.errors import quote
from ...tables.text import Lines
from ..ties import Ties, fault
from .options import Options
from .values import weight, whole

Rows = Iterator[tuple[int, list[str]]]

_FORMATS = {
    **dict.fromkeys(["fullmatrix", "fm"], "full"),
    **dict.fromkeys(["upperhalf", "uh"], "upper"),
    **dict.fromkeys(["lowerhalf", "lh"], "lower"),
    **dict.fromkeys(["edgelist1", "el1", "edgelist"], "edges"),
    **dict.fromkeys(["nodelist1", "nl1", "nodelist"], "nodes"),
}
_SECTION = re.compile(
    r"\b((?:row|col|column|matrix|level)[ \t]+)?labels[ \t]*:|\blabels[ \t]+embedded:?"
    r"|\b(?:n|nr|nc|nm|format|diagonal)[ \t]*=|\bdiagonal[ \t]+(?:absent|present)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _Header:
    size: int
    form: str
    #: Whether the data holds labels: on its rows, and above its columns.
    embedded: bool
    embedded_above: bool
    diagonal: bool
    labels: list[str]
    _spellings: dict[str, str] = field(default_factory=dict)

    def spelling(self, label: str) -> str:
        """As it was first written. UCINET does not tell letter cases apart."""
        return self._spellings.setdefault(label.casefold(), label)


def _cells(text: str) -> list[str]:
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|([^\s,]+)', text)]


def read(text: str, options: Options, ties: Ties) -> None:
    ties.notices.append("A UCINET DL file.")
    start = re.search(r"\bdata[ \t]*:", text, re.IGNORECASE)
    if not start:
        raise fault('A DL file needs a line "data:".')
    header, offset = _header(text[: start.start()]), text.count("\n", 0, start.end())
    ties.declare(header.size)
    for number, label in enumerate(header.labels, start=1):
        ties.describe(header.spelling(label) if header.embedded_above else number, label)
    rows = (
        (n + offset, cells) for n, line in Lines(text[start.end() :]) if (cells := _cells(line))
    )
    read_data = _read_lists if header.form in ("edges", "nodes") else _read_matrices
    read_data(rows, header, options, ties)


def _header(text: str) -> _Header:
    # Single spaces keep every pattern below linear in time.
    text = re.sub(r"[ \t]+", " ", text)

    def setting(name: str) -> str:
        found = re.search(rf"\b{name}[ \t]*[= \t][ \t]*(\w+)", text, re.IGNORECASE)
        return found[1].lower() if found else ""

    form = setting("format") or "fullmatrix"
    if form not in _FORMATS or setting("nr") != setting("nc"):
        raise fault(
            f"DL is read as a one-mode matrix, edgelist1 or nodelist1, but this is {quote(form)} "
            "or has two modes."
        )
    labels: list[str] = []
    sections = list(_SECTION.finditer(text))
    for section, following in zip(sections, [*sections[1:], None], strict=False):
        if re.fullmatch(r"(row\s+)?labels\s*:", section[0], re.IGNORECASE):
            labels = _cells(text[section.end() : following.start() if following else None])
    size = whole(setting("n") or setting("nr"), "N, the number of nodes,", 1)
    sides = {side[:3] for side in re.findall(r"(row |col |column |)labels embedded", text.lower())}
    embedded, above = bool(sides & {"", "row"}), bool(sides & {"", "col"})
    return _Header(size, _FORMATS[form], embedded, above, setting("diagonal") != "absent", labels)


def _read_lists(rows: Rows, header: _Header, options: Options, ties: Ties) -> None:
    def node(word: str, line: int) -> Hashable:
        if header.embedded:
            return header.spelling(word)
        if (number := whole(word, "A node", line)) > header.size:
            raise fault(f"There is no node {number:,} among the {header.size:,} declared.", line)
        return number

    for line, cells in rows:
        if cells == ["!"]:
            ties.count("Further relations merged with the first")
            continue
        source = node(cells[0], line)
        ties.node(source)
        is_edge = header.form == "edges"
        value = weight(cells[2], line, options, ties) if is_edge and len(cells) > 2 else 1
        for target in cells[1:2] if is_edge else cells[1:]:
            ties.add(source, node(target, line), value)


def _read_matrices(rows: Rows, header: _Header, options: Options, ties: Ties) -> None:
    cells = [(line, cell) for line, row in rows for cell in row]
    size, at = header.size, 0
    per_matrix = size * size if header.form == "full" else size * (size + 1) // 2
    per_matrix += size * (header.embedded + header.embedded_above) - size * (not header.diagonal)
    if per_matrix < 1 or not cells or len(cells) % per_matrix:
        raise fault(f"The data has {len(cells):,} values, but {size:,} nodes need {per_matrix:,}.")
    ties.count("Further relations merged with the first", len(cells) // per_matrix - 1)
    while at < len(cells):
        names: list[Hashable] = list(range(1, size + 1))
        if header.embedded_above:
            names, at = [header.spelling(cell) for _, cell in cells[at : at + size]], at + size
        for row in range(size):
            source = names[row]
            if header.embedded and header.embedded_above:
                source = header.spelling(cells[at][1])
            elif header.embedded:
                ties.describe(source, cells[at][1])
            at += header.embedded
            first, last = (
                row * (header.form == "upper"),
                row + 1 if header.form == "lower" else size,
            )
            for column in (c for c in range(first, last) if header.diagonal or c != row):
                (line, cell), at = cells[at], at + 1
                if value := weight(cell, line, options, ties):
                    ties.add(source, names[column], value)
