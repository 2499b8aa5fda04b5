"""Read a network file and say what it holds."""

import argparse
import json

from .flags import add_reading, network_from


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
