"""A browser for the benchmarks that need one."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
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
def tab() -> Iterator[Any]:
    """A projector-sized tab in headless Chromium, with nothing cached."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        yield browser.new_page(viewport={"width": 1366, "height": 768})
