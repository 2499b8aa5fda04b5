"""Starting real servers on loopback, and waiting for things to happen."""

import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running(program, *arguments, **options):
    """A program installed beside this Python."""
    command = [Path(sys.executable).with_name(program), *map(str, arguments)]
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


def answers(url):
    try:
        with urllib.request.urlopen(url, timeout=5) as response:
            return response.status == 200
    except OSError:
        return False


def wait_until(condition, process=None):
    deadline = time.monotonic() + 240
    while not condition():
        assert not process or process.poll() is None, "the process ended too soon"
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
