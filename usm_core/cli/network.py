"""`usm network`, and the flags with which any command reads a network file."""

import argparse
import json
import os

from ..networks import FAMILIES, Network
from ..networks.readers import read_network
from ..networks.readers.options import OPTIONS
from .flags import add_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an edge list, a matrix, GraphML, Pajek, ...")
    parser.add_argument("--json", action="store_true", help="print JSON")
    add_reading(parser)


def execute(options: argparse.Namespace) -> None:
    network = network_from(options.file, options)
    if options.json:
        print(json.dumps(network.summary(), indent=2))
    else:
        print(*network.sentences(weighted=False), sep="\n")


def add_reading(parser: argparse.ArgumentParser) -> None:
    add_options(parser, "reading a network file, if it is ambiguous", OPTIONS)


def names_file(text: str) -> bool:
    """Whether a network is given by its file. Any other word is a family, perhaps mistyped."""
    return text not in FAMILIES and (os.path.lexists(text) or not text.replace("-", "").isalpha())


def network_from(path: str, options: argparse.Namespace) -> Network:
    return read_network(path, **{name: getattr(options, name) for name in OPTIONS})
