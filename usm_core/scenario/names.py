"""The variants' names. They are labels and nothing more: no number depends on them."""

import json
import unicodedata
from collections.abc import Iterable
from typing import Any

from ..support.errors import ScenarioError, quote

LONGEST = 40


class Names(tuple[str, ...]):
    """Checked names, in the variants' order."""

    def __str__(self) -> str:
        """As `read` takes them back."""
        is_plain = not self[0].startswith("[") and not any("," in name for name in self)
        return ",".join(self) if is_plain else json.dumps(self, ensure_ascii=False)


def read(given: Any) -> Names:
    """From a list, or from text such as "dived, dove"."""
    if isinstance(given, str):
        # A phonetic spelling can begin with a bracket, and is then no JSON.
        try:
            listed = json.loads(given) if given.lstrip().startswith('["') else given.split(",")
        except (ValueError, RecursionError):
            listed = given.split(",")
    else:
        listed = list(given) if isinstance(given, Iterable) and not isinstance(given, dict) else []
    if not 2 <= len(listed) <= 1024 or not all(type(name) in (str, int) for name in listed):
        raise _fault(f"must be two or more names, such as dived,dove, but is {quote(given)}")
    names = Names(" ".join(str(name).split()) for name in listed)
    for number, name in enumerate(names, start=1):
        if not 0 < len(name) <= LONGEST:
            raise _fault(
                f"takes 1 to {LONGEST} characters for each, but name {number} is {quote(name)}"
            )
        if any(unicodedata.category(character) in ("Cc", "Cs") for character in name):
            raise _fault(f"must be printable, but name {number} is {quote(name)}")
        if name in names[: number - 1]:
            raise _fault(f"must differ, but {quote(name)} is given twice")
    return names


def _fault(text: str) -> ScenarioError:
    return ScenarioError(f"variants {text}.", "variants")
