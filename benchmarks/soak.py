"""Memory and frame rate of the Explore page over a long run.

Start the dashboard, then: python benchmarks/soak.py [--port 8050] [--minutes 60]
"""

import argparse
import shutil

from playwright.sync_api import sync_playwright

SAMPLES = 12
FRAME_RATE = """async () => {
    const start = await new Promise(requestAnimationFrame);
    let frames = 0;
    while ((await new Promise(requestAnimationFrame)) < start + 5000) frames++;
    return frames / 5;
}"""
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--port", type=int, default=8050)
    parser.add_argument("--minutes", type=float, default=60)
    options = parser.parse_args()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(f"http://127.0.0.1:{options.port}/?N=100&seed=1")
        tools = page.context.new_cdp_session(page)
        print("minute  heap MB  nodes  frames/s  clock")
        for sample in range(1, SAMPLES + 1):
            page.wait_for_timeout(max(0, 60_000 * options.minutes / SAMPLES - 5000))
            rate = page.evaluate(FRAME_RATE)
            tools.send("HeapProfiler.collectGarbage")
            heap = tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6
            nodes = tools.send("Memory.getDOMCounters")["nodes"]
            minute, clock = options.minutes * sample / SAMPLES, page.inner_text("#clock")
            print(f"{minute:6.1f} {heap:8.1f} {nodes:6} {rate:9.1f}  {clock}", flush=True)
