"""The options that settle an ambiguous table, for keywords, flags and forms alike."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from ..support.errors import ScenarioError, quote

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}


def option(description: str, *choices: str) -> Any:
    return field(default=None, metadata={"description": description, "choices": choices})


@dataclass(frozen=True)
class TableOptions:
    """None leaves each to be worked out from the file."""

    header: str | None = option("Whether the first row names the columns.", "yes", "no")
    delimiter: str | None = option("What separates the columns.", *DELIMITERS)
    decimal: str | None = option("The decimal mark.", "point", "comma")
    encoding: str | None = option("A code page, such as cp1250 or shift_jis.")
    sheet: str | None = option("A workbook's sheet, or a file in a zip archive.")

    def __post_init__(self) -> None:
        if isinstance(self.header, bool):
            object.__setattr__(self, "header", "yes" if self.header else "no")
        for name, about in self.described().items():
            value, choices = getattr(self, name), about["choices"]
            if value is not None and (value not in choices if choices else type(value) is not str):
                allowed = f"one of {', '.join(choices)}" if choices else "text"
                raise ScenarioError(f"{name} must be {allowed}, but is {quote(value)}.")

    @classmethod
    def described(cls) -> dict[str, Mapping[str, Any]]:
        return {each.name: each.metadata for each in fields(cls)}
