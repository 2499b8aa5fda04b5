"""The steps that every way of starting the server shares.

Importing this module must not import NumPy: see `can_fork_when_warm`.
"""

import ctypes
import gc
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from usm_core import ScenarioError

from .config import Config

#: How long a thread may keep the interpreter from another. At Python's 5 ms, one visitor's slow
#: request would hold up every step of the others' frames.
SWITCH_SECONDS = 0.001
#: Each connection is an open file, and macOS allows only 256 unless asked for more.
OPEN_FILES = 8192
_M_ARENA_MAX = -8
_SCREEN_VARIABLES = ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")


def can_fork_when_warm() -> bool:
    """Windows has no fork. On macOS, NumPy runs Apple's Accelerate, which a fork can crash."""
    return sys.platform not in ("win32", "darwin")


def start_compiling() -> None:
    """If the first page's kernels are missing, they are compiled while Dash is being imported."""
    from . import compiling, warming

    compiling.load(warming.FOR_THE_FIRST_PAGE)


def prepare(load: Callable[[], Any]) -> Any:
    """Load the Flask server, and make this process ready for visitors."""
    from . import compiling, warming

    start_compiling()
    server = load()
    compiling.load(warming.STEPS)
    compiling.leave_to_the_compiler()
    warming.rehearse(server)
    # Otherwise each full collection of garbage would stall a worker for a tenth of a second.
    gc.freeze()
    sys.setswitchinterval(SWITCH_SECONDS)
    _allow_open_files()
    _share_heaps()
    return server


def _share_heaps() -> None:
    """glibc gives threads heaps of their own, and each keeps all that it ever needed."""
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def _allow_open_files() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(OPEN_FILES, hard)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            with suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))


def exit_on_sigterm() -> None:
    """The first process of a container ignores a signal that it has no handler for."""
    signal.signal(signal.SIGTERM, lambda *_: os._exit(0))


def announce(origin: str, chosen: Config) -> None:
    print(f"USM Explorer is at {origin}{chosen.prefix}  (Ctrl-C stops it)", flush=True)
    # Without a screen, Python would open a text browser in the server's own terminal.
    has_screen = sys.platform != "linux" or any(map(os.environ.get, _SCREEN_VARIABLES))
    if chosen.open and sys.stdout.isatty() and has_screen:
        address = origin.replace("//0.0.0.0", "//127.0.0.1") + chosen.prefix
        command = [sys.executable, "-m", "webbrowser", "-t", address]
        subprocess.Popen(command, stdout=subprocess.DEVNULL, start_new_session=True)


def report(error: ScenarioError | KeyboardInterrupt) -> int:
    """Say why the server did not start, without a traceback, and give the exit status."""
    if isinstance(error, KeyboardInterrupt):
        return 130
    print(f"usm-dashboard: {error}", file=sys.stderr)
    return 2
