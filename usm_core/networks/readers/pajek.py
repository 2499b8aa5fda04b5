"""Pajek's .net and .paj. NetworkX's reader loses ties in list sections, so this is our own."""

from ...support.errors import quote
from ...tables.text import Lines, words
from ..ties import Ties, fault
from .options import Options
from .values import weight, whole

_TIES = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
#: Sections of a project file that give a value for each vertex.
_VALUES = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read(text: str, options: Options, ties: Ties) -> None:
    ties.notices.append("A Pajek file.")
    section, attribute, size, place = "", "", 0, 0
    shape, labels = (0, 0), dict[int, str]()
    for line, content in Lines(text):
        cells = words(content)
        if not cells or cells[0].startswith(("%", "#")):
            continue
        if cells[0].startswith("*"):
            _check_matrix(section, place, shape, line)
            if cells[0].lower() == "*network" and size:
                raise fault("A second network starts here. Save each in its own file.", line)
            section, place = cells[0].lower(), 0
            if section in _VALUES:
                attribute = " ".join(cells[1:]) or section[1:]
            elif section == "*vertices" and not attribute:
                size = _declared(cells, size, line, ties)
                # A two-mode matrix has the first mode on its rows and the second on its columns.
                rows = whole(cells[2], "The size of the first mode", line) if cells[2:] else 0
                shape = (rows, size - rows) if 0 < rows < size else (size, size)
            elif section in (*_TIES, "*network"):
                attribute = ""
            elif section != "*vertices":
                raise fault(f"There is no Pajek section {quote(cells[0])}.", line)
        elif attribute:
            place += 1
            if place <= size:
                ties.describe(place, attributes={attribute: cells[0]})
        elif section == "*vertices":
            vertex, label = _vertex(cells[0], size, line), "".join(cells[1:2])
            if labels.setdefault(vertex, label) != label:
                both = f"{quote(labels[vertex])} and {quote(label)}"
                raise fault(f"Vertex {vertex:,} is both {both}. Give each its own number.", line)
            ties.describe(vertex, label)
        elif section == "*matrix":
            for cell in cells:
                if (value := weight(cell, line, options, ties)) and size:
                    row, column = divmod(place, shape[1])
                    ties.add(row + 1, column + 1 + size - shape[1], value)
                place += 1
        elif section in _TIES:
            _add_ties(cells, section.endswith("list"), size, line, options, ties)
        else:
            ties.count("Lines outside any section skipped")
    _check_matrix(section, place, shape, None)


def _declared(cells: list[str], before: int, line: int, ties: Ties) -> int:
    size = whole("".join(cells[1:2]), "The number of vertices", line)
    if before not in (0, size):
        raise fault(
            "A second network of another size starts here. Save each in its own file.", line
        )
    ties.declare(size)
    return size


def _vertex(word: str, size: int, line: int) -> int:
    vertex = whole(word.removeprefix("-"), "A vertex", line)
    if size and vertex > size:
        raise fault(f"There is no vertex {vertex:,} among the {size:,} declared.", line)
    return vertex


def _add_ties(
    cells: list[str], is_list: bool, size: int, line: int, options: Options, ties: Ties
) -> None:
    # A multi-relational file may put the relation's number first.
    cells = cells[1:] if cells[0].endswith(":") else cells
    if len(cells) < 2 - is_list:
        raise fault(f"A tie needs two vertices, but this line is {quote(cells)}.", line)
    # A word or a bracket in third place starts the drawing instructions.
    has_weight = (
        not is_list and len(cells) > 2 and not (cells[2][:1].isalpha() or cells[2][:1] == "[")
    )
    value = weight(cells[2], line, options, ties) if has_weight else 1
    source = _vertex(cells[0], size, line)
    for target in cells[1:] if is_list else cells[1:2]:
        ties.add(source, _vertex(target, size, line), value)


def _check_matrix(section: str, values: int, shape: tuple[int, int], line: int | None) -> None:
    if section == "*matrix" and values != (needed := shape[0] * shape[1]):
        raise fault(f"The matrix has {values:,} values, but its vertices need {needed:,}.", line)
