"""Starting real servers on loopback, for the checks, the tests and the benchmarks."""

import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any

#: Seconds before a process counts as stuck. A busy machine needs minutes to compile the kernels.
PATIENCE = 240

Process = subprocess.Popen[Any]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def installed(program: str) -> Path:
    """A program that is installed beside this Python."""
    return Path(sys.executable).with_name(program)


@contextmanager
def running(*command: object, **options: Any) -> Iterator[Process]:
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def wait_until(condition: Callable[[], object], process: Process | None = None) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if process and process.poll() is not None:
            raise ChildProcessError(f"The process ended too soon, with status {process.poll()}.")
        if time.monotonic() > deadline:
            raise TimeoutError(f"It did not happen within {PATIENCE} s.")
        time.sleep(0.02)


def wait_until_healthy(port: int, process: Process, prefix: str = "") -> None:
    def answers() -> bool:
        with closing(HTTPConnection("127.0.0.1", port, timeout=5)) as connection:
            try:
                connection.request("GET", f"{prefix}/healthz")
                return connection.getresponse().status == 200
            except (OSError, HTTPException):
                return False

    wait_until(answers, process)


@contextmanager
def dashboard(**options: Any) -> Iterator[str]:
    """Starts `usm-dashboard`, and gives its address."""
    port = free_port()
    command = [installed("usm-dashboard"), "--host", "127.0.0.1", "--port", port]
    with running(*command, **options) as server:
        wait_until_healthy(port, server)
        yield f"http://127.0.0.1:{port}"
