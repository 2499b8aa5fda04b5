"""Reading and writing users' files without losing anything."""

import json
import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from .errors import ScenarioError, quote

StrPath = str | os.PathLike[str]


@contextmanager
def replacing(path: StrPath) -> Iterator[TextIO]:
    """Open a text file that takes the place of `path` only once it is complete."""
    path = Path(path)
    if path.is_dir():
        raise ScenarioError(f"Cannot write {path}: it is a folder. Name a file.")
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device, such as /dev/stdout, must be written to and never replaced.
            with path.open("w", encoding="utf-8", newline="") as stream:
                yield stream
            return
        target = path.resolve()
        draft = target.with_name(f".{secrets.token_hex(6)}.part")
        try:
            with draft.open("x", encoding="utf-8", newline="") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ScenarioError(f"Cannot write {path}: {error.strerror}.") from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ScenarioError(f"Cannot make the folder {path}: {error.strerror}.") from None


def read_json(path: StrPath) -> Any:
    """The path - is standard input."""
    try:
        return parse_json(sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes(), path)
    except OSError as error:
        raise ScenarioError(f"Cannot read {path}: {error.strerror}.") from None


def parse_json(data: bytes, path: StrPath) -> Any:
    """JSON in UTF-8, -16 or -32, with or without a byte-order mark."""
    try:
        return json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        problem = f"it is not valid JSON ({error.msg}, line {error.lineno}, column {error.colno})"
    except UnicodeDecodeError:
        problem = "it is not Unicode text. Save it as UTF-8"
    except RecursionError:
        problem = "it is nested too deeply"
    except ValueError as error:
        problem = str(error)
    raise ScenarioError(f"Cannot read {path}: {problem}.")


def check_version(path: StrPath, found: object, newest: int) -> None:
    if isinstance(found, str) and found.strip().isdecimal():
        raise ScenarioError(
            f'In {path} the version is "{found.strip()[:9]}", in quotes, which makes it text. '
            "Take the quotes away."
        )
    if isinstance(found, bool) or not isinstance(found, int | float) or found % 1 or found < 1:
        raise ScenarioError(
            f"In {path} the version must be a whole number such as {newest}, but is {quote(found)}."
        )
    if found > newest:
        raise ScenarioError(
            f"{path} has format version {quote(found)}, and this release reads up to version "
            f"{newest}. Open it with a newer release."
        )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"the key {key!r} is given twice")
        found[key] = value
    return found


def write_table(table: Any, stream: TextIO) -> None:
    """Write a DataFrame as CSV in which text stays text."""
    safe = table.copy()
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = [as_spreadsheet_text(str(cell)) for cell in safe[name]]
    safe.to_csv(stream, index=False, lineterminator="\n")


def as_spreadsheet_text(label: str) -> str:
    """Put an apostrophe before a label that a spreadsheet would run as a formula."""
    return "'" + label if label.lstrip(" ")[:1] in tuple("=+-@\t\r\n") else label
