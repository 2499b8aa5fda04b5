"""What the parsers of all commands share."""

import argparse
import difflib
import re
from typing import Any, NoReturn

from ..errors import ScenarioError


class Parser(argparse.ArgumentParser):
    """Reports bad usage like any other bad input: one message."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **options)

    def parse_known_args(self, *arguments: Any, **options: Any) -> Any:
        # A command's parser would leave these to the main one, which knows none of its flags.
        parsed, unknown = super().parse_known_args(*arguments, **options)
        if unknown:
            flags = {flag.lower(): flag for flag in re.findall(r"--[\w-]+", self.format_usage())}
            close = difflib.get_close_matches(unknown[0].partition("=")[0].lower(), flags, 1, 0.75)
            hint = f" (did you mean {flags[close[0]]}?)" if close else ""
            self.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
        return parsed, unknown

    def error(self, message: str) -> NoReturn:
        raise ScenarioError(f"{message}. See '{self.prog} --help'.")


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, metavar="N", help="default: one per core")
