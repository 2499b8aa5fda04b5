"""The options that settle an ambiguous file, for keywords, flags and the upload form alike."""

from dataclasses import dataclass, field, fields
from typing import Any

from ...support.errors import ScenarioError, quote

FORMATS = ("edges", "matrix", "graphml", "gexf", "gml", "pajek", "matrix-market", "dl", "json")
DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}


def _option(description: str, *choices: str) -> Any:
    return field(default=None, metadata={"description": description, "choices": choices})


@dataclass(frozen=True)
class Options:
    """None leaves each to be worked out from the file."""

    format: str | None = _option("The kind of file.", *FORMATS)
    encoding: str | None = _option("A code page, such as cp1250 or shift_jis.")
    delimiter: str | None = _option("What separates the columns.", *DELIMITERS)
    header: str | None = _option("Whether the first row names the columns.", "yes", "no")
    columns: str | None = _option("The two ends and any weight, by name or number, as in 2,3,5.")
    decimal: str | None = _option("The decimal mark.", "point", "comma")
    sheet: str | None = _option("The name of a workbook's sheet.")

    def __post_init__(self) -> None:
        for option in fields(self):
            value, choices = getattr(self, option.name), option.metadata["choices"]
            if value is not None and (value not in choices if choices else type(value) is not str):
                allowed = f"one of {', '.join(choices)}" if choices else "text"
                raise ScenarioError(f"{option.name} must be {allowed}, but is {quote(value)}.")


OPTIONS = {option.name: option.metadata for option in fields(Options)}
