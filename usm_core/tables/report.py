"""What reading a file has to say: notices, faults, and questions."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..support.errors import ScenarioError, quote


def fault(message: str, line: int | None = None) -> ScenarioError:
    return ScenarioError(_at(line, message))


def _at(line: int | None, message: str) -> str:
    return f"Line {line:,}: {message}" if line else message


class Answer(NamedTuple):
    #: Words that can follow "For", such as "a tie".
    reading: str
    options: Mapping[str, str]

    def __str__(self) -> str:
        settings = (
            f"the {name} option to {value if re.fullmatch('[-,a-z0-9]+', value) else quote(value)}"
            for name, value in self.options.items()
        )
        return f"For {self.reading}, set {' and '.join(settings)}."


class Question(ScenarioError):
    """The file could mean several things. Each answer has the options that choose one."""

    def __init__(self, doubt: str, *answers: Answer, line: int | None = None) -> None:
        self.doubt, self.answers = _at(line, doubt), answers
        super().__init__(" ".join([self.doubt, *map(str, answers)]))

    def __reduce__(self) -> tuple[type[ScenarioError], tuple[str]]:
        return ScenarioError, (str(self),)


class Report:
    def __init__(self) -> None:
        self.notices: list[str] = []
        self.counts: Counter[str] = Counter()

    def count(self, what: str, times: int = 1) -> None:
        """Add to a line of the summary."""
        self.counts[what] += times

    def sentences(self) -> tuple[str, ...]:
        return (*self.notices, *(f"{what}: {n:,}." for what, n in self.counts.items() if n))


@dataclass(frozen=True)
class ByteLimits:
    file_bytes: int = 500_000_000
    unpacked_bytes: int = 500_000_000
    #: What to use instead.
    advice: str = ""

    def check(self, name: str, found: int, what: str) -> None:
        if found > (most := getattr(self, name)):
            message = f"The limit is {most:,} {what}, and this has {found:,} or more."
            raise fault(f"{message} {self.advice}".strip())
