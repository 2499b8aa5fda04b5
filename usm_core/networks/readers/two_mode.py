"""Tables of members by what they take part in, such as people by events."""

from collections.abc import Hashable

import numpy as np

from ...support.errors import quote
from ...tables.report import Answer, Question
from ..ties import Ties, fault
from .options import Options

_SIDES = ("rows", "columns")


def question(shape: str, *more: Answer, line: int | None = None, **options: str) -> Question:
    readings = {
        "rows": "ties between rows that share a column",
        "columns": "ties between columns that share a row",
        "no": "both kinds as speakers",
    }
    answers = (Answer(text, options | {"project": side}) for side, text in readings.items())
    doubt = f"This {'may be' if more else 'is'} a two-mode table, {shape}."
    return Question(doubt, *answers, *more, line=line)


def key(name: str, side: str, options: Options, ties: Ties) -> Hashable:
    """Person 1 is not event 1, so the side that is not wanted gets keys of its own."""
    if not options.project or (side == "columns") == (options.project == "columns"):
        return name
    ties.describe((name,), name)
    return (name,)


def project(side: str, ties: Ties) -> None:
    """Replace the ties so far, which run from rows to columns, by ties within one side."""
    from scipy.sparse import csr_array, triu

    ends, keys = ties.take_all(), list(ties.numbers)
    kept, shared = ends.T if side == "rows" else ends.T[::-1]
    if len(both := np.intersect1d(kept, shared)):
        raise fault(
            f"Only a two-mode network can be projected, but {quote(ties.label(keys[both[0]]))} "
            "stands on both sides."
        )
    size = len(keys)
    members = csr_array((np.ones(len(ends)), (kept, shared)), (size, size)).sign()
    # Before any is made, since one large event ties everyone in it to everyone else.
    counts = members.sum(axis=0)
    pairs = counts * (counts - 1) / 2
    ties.limits.check("edges", int(max(pairs.max(initial=0), pairs.sum() / 50)), "ties")
    together = triu(members @ members.T, 1, format="csr").tocoo()
    ties.limits.check("edges", together.nnz, "ties")
    ties.add_all(keys, np.column_stack(together.coords).ravel(), together.data)
    ties.has_weights = True
    ties.set_aside = len(np.unique(shared))
    other = _SIDES[side == "rows"]
    ties.notices.append(
        f"Its {side} are tied by the {other} they share, whose number is the weight."
    )
