"""Ties as a source lists them, and the one place where they become a Network."""

import math
import unicodedata
from array import array
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..support.arrays import Floats, Ints
from ..support.errors import ScenarioError, quote
from ..tables.report import ByteLimits, Report
from .codes import pair_codes, repeats
from .network import Network

MOST_ATTRIBUTES = 50
_REPEATED = "Repeated ties merged"


@dataclass(frozen=True)
class FileLimits(ByteLimits):
    """The most that a network file may hold."""

    #: Nodes that it names or declares, with or without a tie.
    nodes: int = 50_000_000
    speakers: int = 50_000_000
    edges: int = 100_000_000


def fault(message: str, line: int | None = None) -> ScenarioError:
    return ScenarioError(f"Line {line:,}: {message}" if line else message, "network")


class Ties(Report):
    """Collects nodes and ties in any state. `network()` cleans them and says what it did."""

    def __init__(self, limits: FileLimits | None = None) -> None:
        super().__init__()
        self.limits = limits or FileLimits()
        self.numbers: dict[Hashable, int] = {}
        #: Whether the source gives weights, even if only of 1.
        self.has_weights = False
        self._labels: dict[int, str] = {}
        self._attributes: dict[str, dict[int, str]] = {}
        self._ends, self._weights = array("I"), array("d")
        #: How many ties were left out for a weight of 0, or a missing one.
        self.weightless = 0
        #: How many nodes were never meant as speakers.
        self.set_aside = 0
        self._declared = 0
        self._next_check = 4096
        self._weight_problem = ""

    def node(self, key: Hashable) -> int:
        number = self.numbers.get(key)
        if number is None:
            number = self.numbers[key] = len(self.numbers)
            if number >= self.limits.nodes:
                self.limits.check("nodes", number + 1, "nodes")
        return number

    def describe(
        self, key: Hashable, label: str = "", attributes: Mapping[str, str] | None = None
    ) -> None:
        number = self.node(key)
        if label.strip():
            self._labels[number] = label.strip()
        for name, value in (attributes or {}).items():
            if name in self._attributes or len(self._attributes) < MOST_ATTRIBUTES:
                self._attributes.setdefault(name, {})[number] = value.strip()
            else:
                self.count(
                    f"Attribute values past the first {MOST_ATTRIBUTES} attributes, left out"
                )

    def declare(self, nodes: int) -> None:
        """A header's number of nodes. Those that never appear cost nothing."""
        self.limits.check("nodes", nodes, "nodes")
        self._declared = nodes

    def add(self, a: Hashable, b: Hashable, weight: float = 1.0) -> None:
        """A weight of 0 or NaN is no tie, though its nodes count as named."""
        ends = self.node(a), self.node(b)
        if weight == 0 or weight != weight:
            self.count(f"{'Zero weights' if weight == 0 else 'Missing values'} read as no tie")
            self.weightless += 1
            return
        if not 0 < weight < math.inf:
            self.spoil_weights(
                f"the tie between {quote(str(a))} and {quote(str(b))} has {weight:g}"
            )
        self._ends.extend(ends)
        self._weights.append(weight)
        if len(self._weights) == self._next_check:
            self._check_size()

    def add_all(self, keys: Sequence[Hashable], ends: Ints, weights: Floats) -> None:
        """`add` for many ties with sound weights. `ends` are places in `keys`, two for each."""
        numbers = np.fromiter(map(self.node, keys), np.uint32, len(keys))
        self._ends.frombytes(numbers[ends].tobytes())
        self._weights.frombytes(weights.tobytes())
        self._check_size()

    def _check_size(self) -> None:
        # Checking at each doubling stops an oversize file early, at twice the cost at most.
        while (listed := self._next_check) <= len(self._weights):
            self._next_check *= 2
            if self._next_check > min(self.limits.edges, self.limits.speakers // 2):
                self._merged(listed)

    def label(self, key: Hashable) -> str:
        return self._labels.get(self.numbers[key]) or str(key)

    def take_all(self) -> Ints:
        """Remove the ties so far, and return their ends by number."""
        ends = np.array(self._ends).reshape(-1, 2)
        self._ends, self._weights, self._weight_problem = array("I"), array("d"), ""
        return ends

    def listings(self, key: Hashable) -> int:
        """How many of the ties so far have this node as an end."""
        return int(np.sum(np.asarray(self._ends) == self.numbers.get(key, -1)))

    def spoil_weights(self, why: str) -> None:
        """Weights are optional, so a bad one drops all weights, and the file is still read."""
        self._weight_problem = self._weight_problem or why

    def _merged(self, listed: int) -> tuple[Ints, Ints, Floats, Counter[str]]:
        """Of the first ties: the nodes that have one, the ties without repeats, their weights."""
        ends = np.asarray(self._ends).reshape(-1, 2)[:listed]
        proper = ends[:, 0] != ends[:, 1]
        ends, weights = ends.compress(proper, axis=0), np.asarray(self._weights)[:listed][proper]
        later, first = repeats(pair_codes(ends))
        self.limits.check("edges", len(ends) - len(later), "ties")
        is_tied = np.zeros(len(self.numbers), bool)
        is_tied[ends] = True
        self.limits.check("speakers", int(is_tied.sum()), "speakers")

        is_first, is_mutual = np.ones(len(ends), bool), np.zeros(len(ends), bool)
        is_first[later] = False
        is_mutual[first[ends[later, 0] != ends[first, 0]]] = True
        merged_into = np.arange(len(ends))
        merged_into[later] = first
        weights = np.asarray(np.bincount(merged_into, weights, len(ends))[is_first], float)
        edges = (np.cumsum(is_tied, dtype=np.uint32) - 1)[ends.compress(is_first, axis=0)]
        done = {
            "Self-loops removed": listed - len(ends),
            "Pairs listed in both directions, merged": int(is_mutual.sum()),
            _REPEATED: len(later) - int(is_mutual.sum()),
        }
        rising = np.column_stack([np.minimum(*edges.T), np.maximum(*edges.T)])
        return np.flatnonzero(is_tied), rising, weights, Counter(done)

    def network(self) -> Network:
        kept, edges, weights, done = self._merged(len(self._weights))
        if not len(kept):
            raise fault("A network needs at least one tie between two speakers, but this has none.")
        if np.isinf(weights).any():
            self.spoil_weights("they are too large to add up")
        if self._weight_problem:
            self.notices.append(f"The weights cannot be used, because {self._weight_problem}.")
        # Equal weights say nothing, unless some tie is listed more often than another.
        counted = self.has_weights and done[_REPEATED] and weights.min() < weights.max()
        weighted = not self._weight_problem and (counted or np.ptp(np.asarray(self._weights)) > 0)
        isolated = max(self._declared, len(self.numbers)) - len(kept) - self.set_aside
        self.counts += done + Counter({"Isolated nodes removed": isolated})
        speakers = kept.tolist()
        names = self._names(speakers)
        return Network(
            size=len(kept),
            edges=edges,
            weights=weights if weighted else None,
            names=names,
            attributes={
                name: tuple(values.get(n, "") for n in speakers)
                for name, values in self._attributes.items()
            },
            notices=self.sentences(),
            isolated=isolated,
        )

    def _note_lookalikes(self, names: list[str]) -> None:
        spellings: dict[str, str] = {}
        # 01 looks like 1, but a million plain numbers need no comparing.
        is_padded = any(name[:1] == "0" and name != "0" for name in names)
        for name in (name for name in names if is_padded or not name.isdigit()):
            plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split()).lstrip("0")
            other = spellings.setdefault(plain, name)
            if other != name:
                self.notices.append(
                    f"Labels such as {quote(other)} and {quote(name)} are separate speakers."
                )
                return

    def _names(self, speakers: list[int]) -> tuple[str, ...]:
        keys = list(self.numbers)
        names = [self._labels.get(n) or str(keys[n]) for n in speakers]
        self._note_lookalikes(names)
        taken, seen = set(names), Counter[str]()
        if len(taken) == len(names):
            return tuple(names)
        self.notices.append("Some nodes share a label, so the later ones have a number added.")
        for place, name in enumerate(names):
            seen[name] += 1
            if seen[name] > 1:
                while f"{name} ({seen[name]})" in taken:
                    seen[name] += 1
                names[place] = f"{name} ({seen[name]})"
        return tuple(names)
