"""Beliefs given by speaker's label, as in a dict or a pandas Series."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from ..support.errors import ScenarioError, quote

Belief = float | tuple[float, ...]


class ByLabel(dict[str, Belief]):
    """Each speaker's x1, or her distribution."""

    #: Whether the labels are only pandas' own numbering of rows.
    is_numbering = False

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


def is_labelled(value: Any) -> bool:
    # Nobody should wait for pandas to be imported only to be told that a list is no Series.
    return isinstance(value, Mapping) or hasattr(value, "iloc")


def by_label(value: Any) -> ByLabel:
    """From a mapping, a Series, or a DataFrame with a row for each speaker."""
    if isinstance(value, ByLabel):
        return value
    if isinstance(value, Mapping):
        keys, beliefs = list(value), list(value.values())
    else:
        keys, beliefs = value.index.tolist(), value.to_numpy().tolist()
    labels = list(map(str, keys))
    found = ByLabel(zip(labels, map(_belief, labels, beliefs), strict=True))
    if len(found) < len(labels):
        [(label, count)] = Counter(labels).most_common(1)
        raise ScenarioError(f"x0 has {count} beliefs for {quote(label)}. Give one.", "x0")
    if len({np.shape(belief) for belief in found.values()}) > 1:
        raise ScenarioError("x0 must give all speakers a number, or all as many numbers.", "x0")
    found.is_numbering = not isinstance(value, Mapping) and keys == list(range(len(keys)))
    return found


def _belief(label: str, given: Any) -> Belief:
    is_row = isinstance(given, list | tuple) or np.ndim(given) == 1
    shares = list(given) if is_row else [given]
    if not all(isinstance(x, Real) and not isinstance(x, bool) and 0 <= x <= 1 for x in shares):  # type: ignore[operator]
        raise ScenarioError(
            f"x0 must hold numbers from 0 to 1, but has {quote(given)} for {quote(label)}.", "x0"
        )
    return tuple(map(float, shares)) if is_row else float(given)


def matched(
    x0: ByLabel, speakers: Sequence[str], isolated: int, V: int
) -> ByLabel | tuple[Belief, ...]:
    """A belief for every speaker and no one else. `isolated` nodes were dropped for lack of ties.

    A Series that has no labels of its own, and cannot mean any, is a plain list.
    """
    known = set(speakers)
    missing = [label for label in speakers if label not in x0]
    if missing and x0.is_numbering and (len(x0) == V or known.isdisjoint(x0)):
        return tuple(x0.values())
    strangers = [label for label in x0 if label not in known]
    faults = [f"has no belief for {_some(missing)}"] if missing else []
    if len(strangers) > isolated:
        faults.append(f"names {_some(strangers)}, but no speaker is labelled so")
    if faults:
        raise ScenarioError(
            f"x0 is matched to the speakers by label, and {' and '.join(faults)}. "
            "Mend the labels, or give a list in the speakers' order.",
            "x0",
        )
    return ByLabel({label: x0[label] for label in speakers})


def _some(labels: Collection[str]) -> str:
    first = ", ".join(map(quote, list(labels)[:3]))
    return first + (f" and {len(labels) - 3:,} more" if len(labels) > 3 else "")
