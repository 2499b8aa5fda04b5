"""A real gunicorn on loopback, and a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from .driver import Explore

NO_BROWSER = (
    "No browser. Install Chromium (apt-get install chromium), or run "
    ".venv/bin/playwright install chromium, or name one in USM_BROWSER."
)
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        usual = [
            "chromium",
            "chromium-browser",
            "google-chrome",
            playwright.chromium.executable_path,
        ]
        names = [os.environ["USM_BROWSER"]] if "USM_BROWSER" in os.environ else usual
        path = next(filter(None, map(shutil.which, names)), None)
        if not path:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(NO_BROWSER)
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def address(browser):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [Path(sys.executable).with_name("usm-dashboard"), "--port", str(port)]
    with subprocess.Popen(command) as server:
        try:
            url, deadline = f"http://127.0.0.1:{port}", time.monotonic() + 240
            while not answers(f"{url}/healthz"):
                assert server.poll() is None, "the server stopped"
                assert time.monotonic() < deadline, "the server did not start"
                time.sleep(0.2)
            yield url
        finally:
            server.terminate()


def answers(url):
    try:
        with urllib.request.urlopen(url, timeout=5) as response:
            return response.status == 200
    except OSError:
        return False


@pytest.fixture
def visit(browser, address):
    """Opens tabs of one browser window, and fails a test whose pages misbehave."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    faults = []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
    context.on(
        "request",
        lambda sent: (
            sent.url.startswith((address, "data:", "blob:", "file:")) or faults.append(sent.url)
        ),
    )

    def open_tab(path):
        page = context.new_page()
        page.goto(path if path.startswith("file:") else f"{address}/{path}")
        return page

    yield open_tab
    context.close()
    assert faults == []


@pytest.fixture
def explore(visit):
    return lambda query="seed=1": Explore(visit(f"?{query}"))
