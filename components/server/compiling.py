"""Compiling the kernels in a process of its own, so that the server answers meanwhile.

Compiling holds Python's lock for seconds at a time, so a thread would stall every visitor.
"""

import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress

from usm_core.support import kernel_cache, machine

from . import warming

#: With less memory than this, the compiler and the server do not fit side by side.
_ROOM_FOR_BOTH = 800 * 2**20


class Compiler:
    """It ends when it is done, or when the server has gone."""

    def __init__(self) -> None:
        # Forked workers cannot wait for the process, but they see its end of this pipe close.
        self._watched, held = os.pipe()
        code = f"import sys; sys.path[:] = {sys.path!r}; from {__name__} import main; main()"
        self._process = subprocess.Popen(
            [sys.executable, "-c", code],
            stdin=subprocess.PIPE,
            pass_fds=() if sys.platform == "win32" else [held],
        )
        os.close(held)
        if machine.memory() < _ROOM_FOR_BOTH:
            self._process.wait()

    def is_running(self) -> bool:
        if sys.platform != "win32":
            os.set_blocking(self._watched, False)
            try:
                os.read(self._watched, 1)
            except BlockingIOError:
                return True
        return sys.platform == "win32" and self._process.poll() is None


_compilers: list[Compiler] = []


def load(steps: Iterable[Callable[[], object]]) -> None:
    """Take the steps whose kernels are on disk. If any is missing, start the compiler."""
    kernel_cache.is_compiled_elsewhere = lambda: True
    try:
        for step in steps:
            try:
                step()
            except kernel_cache.StillCompiling:
                if not _compilers:
                    print("Compiling the kernels, once. It takes about a minute.", file=sys.stderr)
                    _compilers.append(Compiler())
    finally:
        kernel_cache.is_compiled_elsewhere = bool


def leave_to_the_compiler() -> None:
    """From now on, a request whose kernel is not ready is told to wait while the compiler runs."""
    if _compilers:
        kernel_cache.is_compiled_elsewhere = _compilers[0].is_running


def main() -> None:
    def end_with_the_server() -> None:
        os.read(0, 1)
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_the_server, daemon=True).start()
    for step in warming.FOR_THE_FIRST_PAGE:
        step()
    with suppress(AttributeError, OSError):
        os.nice(10)
    warming.load_kernels()
    print("All kernels are ready.", file=sys.stderr)
