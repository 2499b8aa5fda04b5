"""Serving with gunicorn, for `usm-dashboard` and gunicorn.conf.py alike."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from usm_core import ScenarioError

from . import admission, config, startup


def settings(chosen: config.Config, load: Callable[[], Any]) -> dict[str, Any]:
    """gunicorn's settings and hooks. `load` gives the Flask server that the workers will run."""

    def warms_before_forking(options: Any) -> bool:
        # With --reload, each new worker must import the sources afresh.
        return startup.can_fork_when_warm() and not options.reload

    def on_starting(arbiter: Any) -> None:
        try:
            if warms_before_forking(arbiter.cfg):
                startup.exit_on_sigterm()
                startup.prepare(load)
            elif arbiter.cfg.preload_app and not startup.can_fork_when_warm():
                raise ScenarioError(
                    "On macOS, workers that are forked after NumPy has run can crash. "
                    "Leave out --preload."
                )
        except (ScenarioError, KeyboardInterrupt) as error:
            raise SystemExit(startup.report(error)) from None

    def post_worker_init(worker: Any) -> None:
        if not warms_before_forking(worker.cfg):
            with _heartbeat(worker):
                startup.prepare(load)

    def when_ready(arbiter: Any) -> None:
        # A flag may have chosen other addresses than ours.
        for listener in arbiter.LISTENERS:
            startup.announce(str(listener), chosen)

    return {
        "bind": chosen.address,
        "workers": chosen.workers,
        "threads": admission.THREADS,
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
        "on_starting": on_starting,
        "post_worker_init": post_worker_init,
        "when_ready": when_ready,
    }


@contextmanager
def _heartbeat(worker: Any) -> Iterator[None]:
    """gunicorn kills a worker that is silent for 30 s, and compiling can take longer."""
    done = threading.Event()

    def beat() -> None:
        while not done.wait(1):
            worker.notify()

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def serve(chosen: config.Config, server: Any) -> None:
    from gunicorn.app.base import BaseApplication

    class Application(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings(chosen, self.load).items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return server

    Application().run()
