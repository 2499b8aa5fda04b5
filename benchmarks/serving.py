"""A dashboard and a browser for the benchmarks that need them."""

import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
#: For `page.evaluate`: animation frames a second, over five seconds.
FRAME_RATE = """async () => {
    const start = await new Promise(requestAnimationFrame);
    let frames = 0;
    while ((await new Promise(requestAnimationFrame)) < start + 5000) frames++;
    return frames / 5;
}"""


@contextmanager
def dashboard() -> Iterator[str]:
    """Starts `usm-dashboard` on loopback, and gives its address."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [
        Path(sys.executable).with_name("usm-dashboard"),
        "--host",
        "127.0.0.1",
        "--port",
        str(port),
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(OSError), urllib.request.urlopen(f"http://127.0.0.1:{port}/healthz"):
                    break
                time.sleep(0.2)
            if server.poll() is not None:
                sys.exit("The dashboard did not start.")
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()


@contextmanager
def tab() -> Iterator[Any]:
    """A projector-sized tab in headless Chromium, with nothing cached."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        yield browser.new_page(viewport={"width": 1366, "height": 768})
