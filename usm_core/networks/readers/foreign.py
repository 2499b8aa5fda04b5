"""Formats that are not read. Each is named, since it would pass for an edge list."""

import re
from collections.abc import Callable

from ..ties import fault

_FLAGS = re.IGNORECASE | re.MULTILINE
_GEPHI = "Open it in Gephi, and export it as GraphML"
_IGRAPH = 'In Python, igraph.Graph.{}(FILE).write_graphml("ties.graphml") converts it'


def _marked(pattern: str) -> Callable[[str], object]:
    return lambda text: re.search(pattern, text[:20_000], _FLAGS)


def _is_tgf(text: str) -> bool:
    """Nodes, a line with only #, and then ties between those nodes."""
    if not (middle := re.search(r"(?<=\n)#[ \t]*\n", text)) or text.lstrip().startswith("#"):
        return False
    ids = [line.split()[0] for line in text[: middle.start()].split("\n") if line.strip()]
    after = text[middle.end() : middle.end() + 2000].split("\n")[:20]
    ends = {end for line in after[:-1] or after for end in line.split()[:2]}
    return bool(ends) and len(set(ids)) == len(ids) and ends <= set(ids)


def _is_lgl(text: str) -> bool:
    """A line "# name" stands above that node's neighbours, one to a line."""
    lines = [line.split() for line in text[:20_000].split("\n")[:-1] if line.strip()]
    heads = {words[1] for words in lines if words[0] == "#" and len(words) == 2}
    rows = [words for words in lines if not (words[0] == "#" and len(words) == 2)]
    if len(heads) < 2 or not rows or lines[0] in rows[:1]:
        return False
    is_plain = all(len(w) == 1 or (len(w) == 2 and re.fullmatch(r"[-+.\de]+", w[1])) for w in rows)
    is_names = all(len(words) == 1 and not re.search("[,;|]", words[0]) for words in rows)
    return is_plain and (is_names or not heads.isdisjoint(words[0] for words in rows))


#: For each format, how to tell it and how to convert it.
_FORMATS: dict[str, tuple[Callable[[str], object], str]] = {
    "Graphviz's DOT": (
        _marked(r'^[ \t]*(strict[ \t]+)?(di)?graph\b[ \t]*("[^"\n]*"|[\w.]+)?\s{0,20}\{'),
        "Graphviz's gv2gml converts it, and so does Gephi",
    ),
    "GDF": (_marked(r"^(node|edge)def>"), _GEPHI),
    "NetDraw's VNA": (_marked(r"^[ \t]*\*(node|tie)[ \t]+(data|properties)"), _GEPHI),
    "DIMACS": (
        _marked(r"^p[ \t]+[a-z]{2,6}[ \t]+\d+[ \t]+\d+[ \t]*$"),
        "Keep its lines that start with e or a, and set the columns option to 2,3",
    ),
    "Tulip's TLP": (_marked(r"\A\s*\(tlp\b"), _GEPHI),
    "LEDA": (_marked(r"^LEDA\.GRAPH"), "NetworkX's read_leda reads it"),
    "NetworkX's multi-line adjacency list": (
        _marked(r"^\S+ \d+\n\S+ \{.*\}$"),
        "NetworkX's read_multiline_adjlist reads it",
    ),
    "TGF": (_is_tgf, "Open it in yEd or Gephi, and save it as GraphML"),
    "LGL": (_is_lgl, _IGRAPH.format("Read_Lgl")),
}


def refuse(text: str) -> None:
    for name, (is_one, advice) in _FORMATS.items():
        if is_one(text):
            raise fault(f"This file is in {name} format, which is not read. {advice}.")
