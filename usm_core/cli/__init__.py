"""The `usm` command."""

import errno
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..support.errors import ScenarioError
from ..version import __version__
from .flags import Parser

#: Each is a module with `configure` and `execute`. Only the one in use is loaded.
COMMANDS = {
    "run": "Simulate a scenario and write the beliefs as CSV.",
    "theory": "Print what theory predicts for a scenario.",
    "network": "Read a network file and say what it holds.",
    "fit": "Fit corpus counts over time: was a change drift or selection?",
    "sweep": "Measure outcomes over a grid of parameters. Run it again to go on after a stop.",
    "reproduce": "Regenerate the paper's figures as HTML, with their data as CSV.",
}
#: Windows reports a closed pipe as an invalid argument.
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if arguments and arguments[0].lower() in COMMANDS:
        arguments[0] = arguments[0].lower()
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Labels can be in any script, whatever the locale thinks.
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        options = _parser(arguments).parse_args(arguments)
        options.execute(options)
        sys.stdout.flush()
    except ScenarioError as error:
        print(f"usm: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("usm: Interrupted.", file=sys.stderr)
        return 130
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            print(f"usm: {error}", file=sys.stderr)
            return 1
        # The reader, such as `head`, has closed the pipe. Python must not flush to it on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 0


def _parser(arguments: Sequence[str]) -> Parser:
    parser = Parser(prog="usm", description="The Utterance Selection Model of language change.")
    parser.add_argument("--version", action="version", version=f"usm {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    chosen = next((argument for argument in arguments if argument in COMMANDS), None)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            module = import_module(f".{name}", __name__)
            module.configure(command)
            command.set_defaults(execute=module.execute)
    return parser
