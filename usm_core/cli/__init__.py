"""The `usm` command."""

import io
import os
import sys
from collections.abc import Sequence

from ..errors import ScenarioError
from ..version import __version__
from . import network, reproduce, run, sweep, theory
from .flags import Parser

COMMANDS = {
    "run": run,
    "theory": theory,
    "network": network,
    "sweep": sweep,
    "reproduce": reproduce,
}


def main(arguments: Sequence[str] | None = None) -> int:
    parser = Parser(prog="usm", description="The Utterance Selection Model of language change.")
    parser.add_argument("--version", action="version", version=f"usm {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in COMMANDS.items():
        module.configure(commands.add_parser(name, help=module.__doc__, description=module.__doc__))
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Labels can be in any script, whatever the locale thinks.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        options = parser.parse_args(arguments)
        COMMANDS[options.command].execute(options)
        sys.stdout.flush()
    except ScenarioError as error:
        print(f"usm: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("usm: Interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python must not flush to it on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0
