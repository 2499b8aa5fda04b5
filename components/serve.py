"""The `usm-dashboard` command."""

import gc
import os
import signal
import socket
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from usm_core import ScenarioError
from usm_core.cli.flags import Parser

from . import config, lanes

#: How long a thread may keep the interpreter from another. At Python's 5 ms, one visitor's slow
#: request would hold up every step of the others' frames.
SWITCH_SECONDS = 0.001


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        chosen = config.read(vars(_parser().parse_args(arguments)))
        _check_address(chosen.host, chosen.port)
        # Importing Dash takes a second, which --help should not wait for.
        from . import warming
        from .application import create_app

        server = create_app(chosen).server
        print("Loading the kernels. Compiling them, once, takes half a minute.", file=sys.stderr)
        # The first process of a container ignores a signal that it has no handler for.
        signal.signal(signal.SIGTERM, lambda *_: os._exit(0))
        warming.load_kernels()
        warming.rehearse(server)
    except ScenarioError as error:
        print(f"usm-dashboard: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    # Otherwise each full collection of garbage would stall a worker for a tenth of a second.
    gc.freeze()
    sys.setswitchinterval(SWITCH_SECONDS)
    host = f"[{chosen.host}]" if ":" in chosen.host else chosen.host
    # gunicorn needs fork, which Windows lacks.
    serve = _gunicorn if sys.platform != "win32" and find_spec("gunicorn") else _waitress
    serve(server, f"{host}:{chosen.port}", chosen)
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
            default = f"; default {field.default}" if field.default else ""
            help = f"{field.description} (or {config.variable(name)}{default})"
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


def _announce(address: str, chosen: config.Config) -> None:
    print(f"USM Explorer is at http://{address}{chosen.prefix}  (Ctrl-C stops it)", flush=True)


def _gunicorn(server: Any, address: str, chosen: config.Config) -> None:
    from gunicorn.app.base import BaseApplication

    settings = {
        "bind": address,
        "workers": chosen.workers,
        "threads": lanes.THREADS,
        # A browser keeps up to six connections open.
        "worker_connections": 4000,
        # At the usual 2 s, connections close just as a paused histogram takes them up again.
        "keepalive": 75,
        "graceful_timeout": 3,
        "loglevel": "warning",
        # The workers' heartbeat is a file, and a container may have nowhere else to write.
        "worker_tmp_dir": "/dev/shm" if Path("/dev/shm").is_dir() else None,
        # Every gunicorn of one user would otherwise claim the same socket in the home folder.
        "control_socket_disable": True,
        "when_ready": lambda arbiter: _announce(address, chosen),
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Server().run()


def _waitress(server: Any, address: str, chosen: config.Config) -> None:
    """One process, whatever `workers` says."""
    from waitress import create_server

    # select() on Windows takes at most 512 sockets.
    options = {"threads": lanes.THREADS, "connection_limit": 500}
    listening = create_server(server, listen=address, **options)
    _announce(address, chosen)
    listening.run()
