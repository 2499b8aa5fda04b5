"""What the reader of a sweep should know, said once however many cells it concerns."""

from collections.abc import Mapping, Sequence
from typing import Any

from .grid import where

MOST_NOTICES = 20


def gathered(
    keys: Sequence[Mapping[str, Any]], by_cell: Sequence[Sequence[str]], most: int = MOST_NOTICES
) -> tuple[str, ...]:
    """Each cell's notices, without repeats. One that only some cells have says which.

    `keys` holds each cell's varied values.
    """
    cells: dict[str, list[int]] = {}
    for number, notices in enumerate(by_cell):
        for notice in dict.fromkeys(notices):
            cells.setdefault(notice, []).append(number)
    said = [_which(keys, numbers) + notice for notice, numbers in list(cells.items())[:most]]
    if len(cells) > most:
        said.append(f"Notices not shown here: {len(cells) - most:,}.")
    return tuple(said)


def _which(keys: Sequence[Mapping[str, Any]], numbers: list[int]) -> str:
    if len(numbers) == len(keys):
        return ""
    first = keys[numbers[0]]
    shared = {
        name: value for name, value in first.items() if all(keys[n][name] == value for n in numbers)
    }
    if sum(shared.items() <= key.items() for key in keys) == len(numbers):
        return f"Where {where(shared)}: "
    return f"In {len(numbers):,} of {len(keys):,} cells, such as {where(first)}: "
