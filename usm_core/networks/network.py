"""An undirected network held as arrays."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..support.arrays import Floats, Ints
from ..support.errors import quote


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Speakers 0 to size - 1, each with at least one tie. No tie is a loop or a repeat.

    Of a network from `read_network`, `labels` and `summary()` are public.
    """

    size: int
    edges: Ints
    weights: Floats | None = None
    names: tuple[str, ...] | None = None
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    #: What was done to its source, and how many nodes that lost for having no tie.
    notices: tuple[str, ...] = ()
    isolated: int = 0

    def __post_init__(self) -> None:
        edges = np.array(self.edges, dtype=np.uint32, order="C").reshape(-1, 2)
        edges.flags.writeable = False
        object.__setattr__(self, "edges", edges)

    @property
    def labels(self) -> tuple[str, ...]:
        r"""The speakers' names.

        Returns
        -------
        tuple of str
            In the order that results and a list of starting beliefs use.

        Examples
        --------
        >>> from usm_core import read_network
        >>> from pathlib import Path
        >>> _ = Path("ties.csv").write_text("from,to\nAnn,Bob\nBob,Cy\n")
        >>> read_network("ties.csv").labels
        ('Ann', 'Bob', 'Cy')
        """
        return self.names or tuple(map(str, range(self.size)))

    def speaker(self, label: str) -> int | None:
        """The place of a label in `labels`, if it is there."""
        if self.names:
            return self.names.index(label) if label in self.names else None
        is_number = re.fullmatch("0|[1-9][0-9]{0,9}", label)
        return int(label) if is_number and int(label) < self.size else None

    @property
    def tie_count(self) -> int:
        return len(self.edges)

    @cached_property
    def degrees(self) -> Ints:
        return np.bincount(self.edges.ravel(), minlength=self.size)

    @cached_property
    def components(self) -> Ints:
        """The number of each speaker's connected component."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        ends = self.edges.astype(np.int32).T
        ties = coo_array((np.ones(len(self.edges), bool), tuple(ends)), (self.size, self.size))
        return np.asarray(connected_components(ties, directed=False)[1])

    def summary(self) -> dict[str, Any]:
        r"""What the network holds, and what was done to its source.

        Returns
        -------
        dict
            The numbers of nodes, edges, isolated nodes that were dropped, and components; whether
            there are weights; the names of the node attributes; and notices, as sentences.

        Examples
        --------
        >>> from usm_core import read_network
        >>> from pathlib import Path
        >>> _ = Path("ties.csv").write_text("from,to\nAnn,Bob\nBob,Cy\n")
        >>> read_network("ties.csv").summary()["edges"]
        2
        """
        return {
            "nodes": self.size,
            "edges": self.tie_count,
            "isolated": self.isolated,
            "components": int(self.components.max()) + 1,
            "weights": self.weights is not None,
            "attributes": list(self.attributes),
            "notices": list(self.notices),
        }

    def sentences(self, weighted: bool) -> tuple[str, ...]:
        """The summary in words."""
        counts = self.summary()
        parts = (
            "one component" if counts["components"] == 1 else f"{counts['components']:,} components"
        )
        weights = "Its weights are " + (
            "in use." if weighted else "ignored unless weighted is set."
        )
        attributes = f"Node attributes: {', '.join(map(quote, self.attributes))}."
        return (
            f"The network has {self.size:,} speakers and {self.tie_count:,} undirected ties, in "
            f"{parts}.",
            *self.notices,
            weights if counts["weights"] else "It has no weights.",
            *[attributes] * bool(self.attributes),
        )

    def rates(self, weighted: bool) -> Floats:
        """How often each edge is used in one update, on average."""
        if not weighted or self.weights is None:
            return np.ones(len(self.edges))
        relative = self.weights / self.weights.max()
        return np.asarray(relative / relative.mean())

    @cached_property
    def digest(self) -> bytes:
        hashed = hashlib.sha256(self.edges.tobytes())
        hashed.update(b"" if self.weights is None else self.weights.tobytes())
        hashed.update(repr((self.labels, sorted(self.attributes.items()))).encode())
        return hashed.digest()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    def __repr__(self) -> str:
        return f"<network of {self.size:,} speakers and {self.tie_count:,} ties>"


class Regular(Network):
    """Everyone has the same degree. The mean field needs no more, so ties are made on demand."""

    degree: int
    _build: Callable[[], Network]

    def __init__(self, size: int, degree: int, build: Callable[[], Network]) -> None:
        vars(self).update(size=size, attributes={}, degree=degree, _build=build)

    @cached_property
    def edges(self) -> Ints:
        return self._build().edges

    @property
    def tie_count(self) -> int:
        return self.size * self.degree // 2

    @cached_property
    def degrees(self) -> Ints:
        return np.broadcast_to(self.degree, self.size)
