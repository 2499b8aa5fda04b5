"""Memory and frame rate of the Explore page over a long run: python -m benchmarks.soak [MINUTES]"""

import sys

from scripts.processes import dashboard

from .browsing import FRAME_RATE, tab

SAMPLES = 12


def main(minutes: float = 60) -> None:
    with dashboard() as address, tab() as page:
        page.goto(f"{address}/?N=100&seed=1")
        tools = page.context.new_cdp_session(page)
        print("minute  heap MB  nodes  frames/s  clock")
        for sample in range(1, SAMPLES + 1):
            page.wait_for_timeout(max(0, 60_000 * minutes / SAMPLES - 5000))
            rate = page.evaluate(FRAME_RATE)
            tools.send("HeapProfiler.collectGarbage")
            heap = tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6
            nodes = tools.send("Memory.getDOMCounters")["nodes"]
            minute, clock = minutes * sample / SAMPLES, page.inner_text("#clock")
            print(f"{minute:6.1f} {heap:8.1f} {nodes:6} {rate:9.1f}  {clock}", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
