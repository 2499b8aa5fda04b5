"""How quickly the Explore page answers, in headless Chromium without a GPU."""

from statistics import median
from typing import Any

from scripts.processes import dashboard

from .browsing import FRAME_RATE, tab

MOVES = 15
#: With so many runs, no bin of a bell-shaped histogram is far from its final height.
READABLE_RUNS = 100

# Times from a key press until a frame is painted in which `isShown` holds. The source of that
# function is spliced in, because the page's security policy forbids eval.
WATCH = """async () => {
    const { Pen } = await import("./assets/modules/pen.js");
    const draw = Pen.prototype.draw;
    let isPastMark = false;
    Pen.prototype.draw = function (points, valueOf, marks) {
        draw.call(this, points, valueOf, marks);
        isPastMark ||= points.at(-1)?.t > marks.at(-1);
    };
    const progress = document.getElementById("histogram-progress");
    const runs = () => parseInt(progress.title.split(": ")[1].replace(",", ""));
    let isNew = false;
    const isShown = %s;
    window.delay = new Promise((resolve) => addEventListener("keydown", async ({ timeStamp }) => {
        while (!isShown()) await new Promise(requestAnimationFrame);
        Pen.prototype.draw = draw;
        setTimeout(() => resolve(performance.now() - timeStamp));
    }, { once: true, capture: true }));
}"""
#: The change has its mark, and the line has gone on beyond it under the new value.
IN_TRAJECTORY = "() => isPastMark"
IN_HISTOGRAM = f"() => (isNew ||= runs() < {READABLE_RUNS}) && runs() >= {READABLE_RUNS}"


def delay(page: Any, slider: str, key: str, is_shown: str) -> float:
    page.locator(f"#{slider}-slider [role=slider]").focus()
    page.evaluate(WATCH % is_shown)
    page.keyboard.press(key)
    return page.evaluate("window.delay")


def delays(page: Any, is_shown: str, rest_ms: int) -> str:
    found = []
    for _ in range(MOVES):
        page.wait_for_timeout(rest_ms)
        found.append(delay(page, "q", "ArrowRight", is_shown))
    return f"median {median(found):.0f} ms, worst {max(found):.0f} ms"


def main() -> None:
    with dashboard() as address, tab() as page:
        sizes = []
        tools = page.context.new_cdp_session(page)
        tools.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
        tools.send("Network.enable")
        page.goto(f"{address}/?seed=1&q=0.0001")
        page.get_by_text("runs each").wait_for()
        tools.detach()
        print(f"First visit, until the histogram is full: {sum(sizes) / 1e6:.2f} MB")
        print(f"From a slider to the trajectory: {delays(page, IN_TRAJECTORY, 2000)}")

        page.goto(f"{address}/?N=100&seed=1&q=0.0001")
        found = delays(page, IN_HISTOGRAM, 2000)
        print(f"From a slider to {READABLE_RUNS} runs in the histogram, N = 100: {found}")
        page.get_by_text("runs each").wait_for()
        whole = delay(
            page, "q", "ArrowRight", IN_HISTOGRAM.replace(f">= {READABLE_RUNS}", ">= 1000")
        )
        print(f"To all 1,000: {whole:.0f} ms")

        page.goto(f"{address}/?N=2000&seed=1&x0=0.5")
        page.wait_for_timeout(13_000)
        rates = [page.evaluate(FRAME_RATE) for _ in range(3)]
        print(f"Frames a second, N = 2,000: median {median(rates):.0f}, worst {min(rates):.0f}")


if __name__ == "__main__":
    main()
