"""The `usm-dashboard` command."""

import socket
import sys
from collections.abc import Sequence
from typing import Any

from usm_core import Scenario, ScenarioError, simulate, sweep
from usm_core.cli.flags import Parser
from usm_core.engines import ENGINES
from usm_core.plots.positions import place
from usm_core.scenario import network_of

WORKERS, THREADS = 2, 4


def main(arguments: Sequence[str] | None = None) -> int:
    parser = Parser(prog="usm-dashboard", description="Serve the USM Explorer dashboard.")
    parser.add_argument("--host", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", type=int, default=8050, help="default: %(default)s")
    try:
        options = parser.parse_args(arguments)
        _check_address(options.host, options.port)
        print("Loading the kernels. Compiling them, once, takes half a minute.", file=sys.stderr)
        warm_up()
    except ScenarioError as error:
        print(f"usm-dashboard: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    _serve(f"[{options.host}]" if ":" in options.host else options.host, options.port)
    return 0


def warm_up() -> None:
    """Compile every kernel, or load it from disk, so that no visitor waits for one."""
    base = Scenario(T=1, h=0.1, x0="random", seed=0)
    changes: list[dict[str, Any]] = [{"V": 3}, {"engine": "shmf", "integrator": "biss"}]
    for change in changes + [{"engine": engine} for engine in ENGINES]:
        simulate(base.replace(**change))
    sweep(base.replace(replicas=1), {"N": [2]})
    place(network_of(base))


def _check_address(host: str, port: int) -> None:
    if not 1 <= port <= 65535:
        raise ScenarioError(f"The port must be from 1 to 65535, but is {port}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise ScenarioError(
            f"Cannot listen on {host}, port {port}: {cause}. "
            "Choose another with --host and --port, or with make run PORT=8051."
        ) from None


def _serve(host: str, port: int) -> None:
    from gunicorn.app.base import BaseApplication

    from .application import create_app

    def announce(arbiter: Any) -> None:
        print(f"USM Explorer is at http://{host}:{port}/  (Ctrl-C stops it)", flush=True)

    settings = {
        "bind": f"{host}:{port}",
        "workers": WORKERS,
        "threads": THREADS,
        "preload_app": True,
        "graceful_timeout": 3,
        "loglevel": "warning",
        # Every gunicorn of one user would otherwise claim the same socket in the home folder.
        "control_socket_disable": True,
        "when_ready": announce,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return create_app().server

    Server().run()
