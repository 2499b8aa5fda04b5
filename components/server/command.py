"""The `usm-dashboard` command, which is also what `python app.py` runs."""

import socket
from collections.abc import Sequence
from importlib.util import find_spec

from usm_core import ScenarioError
from usm_core.cli.flags import Parser

from . import config, startup


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        chosen = config.read(vars(_parser().parse_args(arguments)))
        _check_address(chosen.host, chosen.port)
        startup.exit_on_sigterm()
        startup.start_compiling()
        # Importing Dash takes a second, which --help should not wait for.
        from .application import create_app

        if startup.can_fork_when_warm() and find_spec("gunicorn"):
            from .gunicorn_server import serve
        else:
            from .waitress_server import serve
        serve(chosen, create_app(chosen).server)
    except (ScenarioError, KeyboardInterrupt) as error:
        return startup.report(error)
    return 0


def _parser() -> Parser:
    fields = config.Config.model_fields
    others = [config.variable(name) for name, field in fields.items() if not field.description]
    parser = Parser(
        prog="usm-dashboard",
        description="Serve the USM Explorer dashboard.",
        epilog=f"The environment can also set the limits: {', '.join(others)}.",
    )
    for name, field in fields.items():
        if field.description:
            default = (
                f"; default {field.default}" if field.default and not field.default_factory else ""
            )
            help = f"{field.description} (or {', or '.join(config.variables(name))}{default})"
            parser.add_argument(f"--{name}", help=help)
    return parser


def _check_address(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise ScenarioError(
            f"Cannot listen on {host}, port {port}: {cause}. "
            "Choose another with --host and --port, or with make run PORT=8051."
        ) from None
