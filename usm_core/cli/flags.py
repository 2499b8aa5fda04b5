"""What the parsers of all commands share."""

import argparse
from typing import Any, NoReturn

from ..errors import ScenarioError


class Parser(argparse.ArgumentParser):
    """Reports bad usage like any other bad input: one message."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise ScenarioError(f"{message}. See '{self.prog} --help'.")


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, metavar="N", help="default: one per core")
