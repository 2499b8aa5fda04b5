"""GraphML and GEXF, streamed. Namespaces are ignored, since exporters get them wrong."""

from dataclasses import dataclass, field

from ...support.errors import quote
from ...tables.safe_xml import DEEPEST, parse
from ..ties import Ties, fault
from .options import Options
from .records import add_edge, add_node


@dataclass
class _Element:
    """A node or an edge that is still open."""

    tag: str
    attributes: dict[str, str]
    data: dict[str, str] = field(default_factory=dict)


class _Graph:
    """The two formats differ only in how they name their data."""

    def __init__(self, options: Options, ties: Ties) -> None:
        self.options, self.ties = options, ties
        self.open: list[_Element] = []
        #: By kind of element: each key's name, and the default of each name.
        self.names: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.kinds, self.key, self.root = ["node"], "", ""

    def start(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.root = self.root or tag
        if self.root not in ("graphml", "gexf"):
            raise fault(f"This XML is {quote(self.root)}, not GraphML or GEXF.", line)
        if tag in ("node", "edge"):
            needed = ["id"] if tag == "node" else ["source", "target"]
            if not all(name in attributes for name in needed):
                raise fault(f"This {tag} needs {' and '.join(needed)}.", line)
            self.open.append(_Element(tag, attributes))
        elif tag == "hyperedge":
            self.ties.count("Hyperedges left out")
        elif tag in ("key", "attributes", "attribute"):
            self._declare(tag, attributes)
        elif tag == "data":
            self.key = attributes.get("key", "")
        elif tag == "attvalue":
            self._set(
                attributes.get("for") or attributes.get("id", ""), attributes.get("value", "")
            )

    def _declare(self, tag: str, attributes: dict[str, str]) -> None:
        if tag != "attribute":
            kind = attributes.get("for") or attributes.get("class", "all")
            self.kinds = [name for name in self.names if kind in (name, "all")]
        self.key = attributes.get("id", "")
        for kind in self.kinds:
            self.names[kind][self.key] = attributes.get("attr.name") or attributes.get(
                "title", self.key
            )

    def _set(self, key: str, value: str) -> None:
        if self.open and value:
            element = self.open[-1]
            element.data[self.names[element.tag].get(key, key)] = value

    def end(self, tag: str, text: str, line: int) -> None:
        if tag == "data":
            self._set(self.key, text)
        elif tag == "nodelabel" and self.open and "label" not in self.open[-1].data:
            # yEd's label. A node may have several, and the first is its name.
            self._set("label", text)
        elif tag == "default":
            for kind in self.kinds:
                if len(self.defaults[kind]) < DEEPEST:
                    self.defaults[kind][self.names[kind].get(self.key, self.key)] = text
        elif tag in ("node", "edge"):
            element = self.open.pop()
            own = {k: v for k, v in element.attributes.items() if k in ("label", "weight")}
            data = self.defaults[tag] | element.data | own
            if tag == "node":
                add_node(element.attributes["id"], data, self.ties)
            else:
                ends = element.attributes["source"], element.attributes["target"]
                add_edge(ends, data, line, self.options, self.ties)


def read(text: str, options: Options, ties: Ties) -> None:
    graph = _Graph(options, ties)
    parse(text.lstrip(), graph.start, graph.end)
    ties.notices.insert(0, "A GEXF file." if graph.root == "gexf" else "A GraphML file.")
