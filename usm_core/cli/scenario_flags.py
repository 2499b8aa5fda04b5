"""A scenario spelled as command-line flags."""

import argparse
import os
from typing import Any

from ..errors import ScenarioError
from ..networks import FAMILIES
from ..networks.readers.options import OPTIONS
from ..parameters import FAMILY_PARAMETERS, FIELDS, rule
from ..scenario import Scenario, overlay, read_parameters
from ..spelling import parse, spell
from .network import add_reading, network_from


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        metavar="SCENARIO.json",
        help="a saved scenario, or - for standard input; flags override it",
    )
    group = parser.add_argument_group("scenario")
    for name, field in FIELDS.items():
        allowed = f"one of {', '.join(FAMILIES)}, or a file" if name == "network" else rule(name)
        default = "" if field.default in (None, ()) else f"; default {spell(field.default)}"
        switch: dict[str, Any] = {"nargs": "?", "const": "true"} if field.annotation is bool else {}
        group.add_argument(
            f"--{name}",
            metavar="X",
            help=f"{field.title}. {field.description} ({allowed}{default})",
            **switch,
        )
    add_reading(parser)


def _saved(path: str) -> dict[str, Any]:
    try:
        return read_parameters(path)
    except ScenarioError as error:
        if path == "-" or path.lower().endswith(".json"):
            raise
        if os.path.lexists(beside := f"{path}.scenario.json"):
            raise ScenarioError(f"{error} Did you mean {beside}?") from None
        raise ScenarioError(
            f"{error} A word without a flag names a scenario file. Put --network before a network "
            "file, and write lists without spaces."
        ) from None


def scenario_from(options: argparse.Namespace, **changes: Any) -> Scenario:
    saved = _saved(options.file) if options.file else {}
    given = {name: getattr(options, name) for name in FIELDS}
    flags = {name: parse(name, text) for name, text in given.items() if text is not None}
    name = options.network
    if (
        name
        and name not in FAMILIES
        and (os.path.lexists(name) or not name.replace("-", "").isalpha())
    ):
        flags["network"] = network_from(name, options)
    elif unused := [option for option in OPTIONS if getattr(options, option)]:
        raise ScenarioError(f"--{unused[0]} is for reading a file, but --network names none.")
    if flags.get("network") not in (None, saved.get("network", "regular")):
        # The file spells out its own family's defaults, which need not suit another.
        saved = {name: value for name, value in saved.items() if name not in FAMILY_PARAMETERS}
    return Scenario(**overlay(overlay(saved, flags), changes))
