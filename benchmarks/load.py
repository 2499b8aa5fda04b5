"""A class of visitors against `usm-dashboard` on loopback, with its default two workers.

Each visitor asks what the Explore page asks, under her own seed, and moves a slider every ten
seconds. The visitors run on the same cores as the server.

    python -m benchmarks.load                  # 60, 60 beside a heavy visitor, and 200
    python -m benchmarks.load 250 300 --seconds 60
    python -m benchmarks.load 30 --fitting 30  # and 30 more on the Fit page
"""

import argparse
import asyncio
import os
import random
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from subprocess import DEVNULL

import aiohttp
import numpy as np

from scripts.processes import dashboard

from .students import fit_until

TARGET_SECONDS = 0.25
MOVE_SECONDS = CROWDED_SECONDS = 10
#: As in assets/scripts/live/player.js.
FIRST_SECONDS, SECONDS, FETCH_AHEAD_SECONDS, CATCH_UP_SECONDS, SPEED = 0.5, 3, 1, 0.25, 1000
MOVES = {
    "N": [10, 20, 40, 60, 100],
    "q": [1e-4, 3e-4, 1e-3, 3e-3, 0.01],
    "h": [0.1, 0.3, 0.5, 0.7, 0.9],
    "lam": [0.05, 0.1, 0.2, 0.3],
    "L": [1, 2, 3, 5, 10],
}
COLUMNS = ("median", "95 %", "worst", "scenes", "verdicts", "errors", "starved", "runs/s", "waits")
LARGEST = {"N": 5000, "k": 40, "V": 8, "L": 1000, "T": 10**9, "replicas": 100_000}


class Record:
    def __init__(self) -> None:
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.counts: Counter[str] = Counter()


class Visitor:
    """Follows the live view: the same requests in flight, and patience when told."""

    def __init__(
        self, session: aiohttp.ClientSession, record: Record, seed: int, heavy: bool
    ) -> None:
        self.session, self.record, self.heavy = session, record, heavy
        self.random = random.Random(seed)
        self.edits = {"seed": seed} | (LARGEST if heavy else {})
        self.pauses: dict[str, float] = defaultdict(float)
        self.scene: dict = {}
        self.position: dict = {}
        self.tallies: list[dict] = []
        self.moved = asyncio.Event()
        self.shown = asyncio.Event()

    async def post(self, route: str, **content: object) -> dict:
        """The time that is recorded includes any waiting that the server asked for."""
        start = time.monotonic()
        while True:
            await asyncio.sleep(max(0, self.pauses[route] - time.monotonic()))
            async with self.session.post(f"/api/{route}", json=content) as response:
                if seconds := response.headers.get("Retry-After"):
                    pause = float(seconds) * (0.5 + self.random.random())
                    self.pauses[route] = time.monotonic() + pause
                reply = await response.json()
                if response.status != 429:
                    response.raise_for_status()
                    self.record.seconds[route].append(time.monotonic() - start)
                    return reply
                self.record.counts["told to wait"] += 1

    async def run(self) -> None:
        await asyncio.sleep(self.random.uniform(0, MOVE_SECONDS))
        await self.edit()
        async with asyncio.TaskGroup() as tasks:
            for part in (
                self.move(),
                self.play(),
                self.fill_histogram(False),
                self.fill_histogram(True),
                self.fill_histogram(True),
                self.follow_theory(tasks),
            ):
                tasks.create_task(part)

    async def edit(self) -> None:
        edits = {name: str(value) for name, value in self.edits.items()}
        known = {
            "requested": self.scene.get("requested", {}),
            "network_key": self.scene.get("networkKey", ""),
        }
        scene = await self.post("scene", edits=edits, gesture="moved", **known)
        assert not any(scene["properties"][f"{name}-message"]["children"] for name in edits)
        if scene["runKey"] != self.scene.get("runKey"):
            self.position = {}
        if scene["query"] != self.scene.get("query"):
            self.tallies = [
                asked | {"next": 0, "begun": []}
                for asked in scene["panels"]["histogram"]["ensembles"].values()
            ]
        self.scene = scene
        self.moved.set()
        self.shown.set()

    async def move(self) -> None:
        while True:
            await asyncio.sleep(MOVE_SECONDS)
            name = self.random.choice(list(MOVES))
            # A new seed makes the heavy visitor's network anew, which is her costliest move.
            fresh = {"seed": self.random.getrandbits(30)}
            self.edits = fresh if self.heavy else {name: self.random.choice(MOVES[name])}
            await self.edit()

    async def play(self) -> None:
        """`runs_out` is when the frames in hand will all have been shown."""
        runs_out = 0.0
        while True:
            is_first, scene = self.moved.is_set(), self.scene
            self.moved.clear()
            seconds = FIRST_SECONDS if is_first else SECONDS
            reply = await self.post(
                "frames", query=scene["query"], speed=SPEED, seconds=seconds, **self.position
            )
            now, times = time.monotonic(), reply["times"]
            if not is_first and now > runs_out + CATCH_UP_SECONDS:
                # The player catches up unnoticed after a shorter gap.
                self.record.counts["starved"] += 1
            runs_out = (now if is_first else max(now, runs_out)) + (times[-1] - times[0]) / reply[
                "pace"
            ]
            if scene["runKey"] == self.scene["runKey"]:
                self.position = {"t": times[-1], "checkpoint": reply["end"]}
            with suppress(TimeoutError):
                # wait_for can swallow the cancellation that ends the visit.
                async with asyncio.timeout(runs_out - now - FETCH_AHEAD_SECONDS):
                    await self.moved.wait()

    async def fill_histogram(self, is_second: bool) -> None:
        """All but one request in flight are left out while the server is crowded."""
        while True:
            is_crowded = max(self.pauses.values()) + CROWDED_SECONDS > time.monotonic()
            open = [t for t in self.tallies if t["next"] < t["goal"] or t["begun"]]
            if not open or (is_second and is_crowded):
                await asyncio.sleep(1 if is_crowded else 0.2)
                continue
            tally = min(open, key=lambda tally: tally["next"])
            part = tally["begun"].pop() if tally["begun"] else {"first": tally["next"]}
            tally["next"] = max(tally["next"], part["first"] + tally["block"])
            reply = await self.post(
                "histogram", query=tally["query"], engine=tally["engine"], **part
            )
            if "unfinished" in reply:
                tally["begun"].append(part | {"unfinished": reply["unfinished"]})
            self.record.counts["runs"] += reply["runs"]

    async def follow_theory(self, tasks: asyncio.TaskGroup) -> None:
        traced = None
        while await self.shown.wait():
            self.shown.clear()
            scene = self.scene
            await self.post("theory", **scene["theory"])
            if traced != (traced := scene["panels"]["phase"]["boundary"]):
                tasks.create_task(self.trace(traced))

    async def trace(self, queries: list[str]) -> None:
        for query in queries:
            if queries == self.scene["panels"]["phase"]["boundary"]:
                await self.post("boundary", query=query)


async def lecture(address: str, size: int, seconds: float, with_heavy: bool) -> Record:
    record = Record()

    async def attend(seed: int, heavy: bool) -> None:
        options = {"connector": aiohttp.TCPConnector(limit=6), "timeout": aiohttp.ClientTimeout(20)}
        async with aiohttp.ClientSession(address, **options) as session:
            visit = asyncio.create_task(
                Visitor(session, Record() if heavy else record, seed, heavy).run()
            )
            await asyncio.wait([visit], timeout=MOVE_SECONDS + seconds)
            if visit.done():
                record.counts["errors"] += 1
                print(f"  visitor {seed} failed: {visit.exception()!r}")
            visit.cancel()
            await asyncio.wait([visit], timeout=5)

    await asyncio.gather(*(attend(seed, seed == size) for seed in range(size + with_heavy)))
    return record


def report(name: str, record: Record, seconds: float) -> None:
    counts = record.counts
    ms = {route: 1000 * np.array(times) for route, times in record.seconds.items()}
    slow = {route: np.percentile(times, 95) for route, times in ms.items()}
    is_met = slow["frames"] <= 1000 * TARGET_SECONDS and not counts["errors"] + counts["starved"]
    frames = [np.median(ms["frames"]), slow["frames"], ms["frames"].max()]
    faults = [counts["errors"], counts["starved"]]
    numbers = [*frames, slow["scene"], slow["theory"], *faults, counts["runs"] / seconds]
    cells = "".join(f"{number:9.0f}" for number in [*numbers, counts["told to wait"]])
    print(f"{name:>12}{cells}  {'met' if is_met else 'NOT MET'}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sizes", nargs="*", type=int, help="class sizes, at most 600")
    parser.add_argument(
        "--seconds", type=int, default=120, help="once all have arrived; at most 600"
    )
    parser.add_argument(
        "--heavy", action="store_true", help="add a visitor at the largest settings"
    )
    parser.add_argument(
        "--fitting", type=int, default=0, metavar="N", help="add students who fit; at most 100"
    )
    parser.add_argument(
        "--cgroup", type=Path, metavar="DIR", help="run the server in this Linux control group"
    )
    options = parser.parse_args()
    if not all(0 < number <= 600 for number in [*options.sizes, options.seconds]):
        parser.error("sizes and seconds must be from 1 to 600")
    if not 0 <= options.fitting <= 100:
        parser.error("fitting must be from 0 to 100")
    classes = [(size, options.heavy) for size in options.sizes] or [
        (60, False),
        (60, True),
        (200, False),
    ]
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])

    def join() -> None:
        (options.cgroup / "cgroup.procs").write_text("0")

    print("Frames: median, 95th percentile and worst. Scenes and verdicts: 95th. All in ms.")
    print(f"{'class':>12}" + "".join(f"{column:>9}" for column in COLUMNS))
    for size, heavy in classes:
        with (
            dashboard(stdout=DEVNULL, preexec_fn=options.cgroup and join) as address,
            ThreadPoolExecutor(options.fitting or 1) as pool,
        ):
            end = time.monotonic() + MOVE_SECONDS + options.seconds
            students = [pool.submit(fit_until, end, address, n) for n in range(options.fitting)]
            record = asyncio.run(lecture(address, size, options.seconds, heavy))
        report(f"{size}{' + heavy' * heavy}", record, options.seconds + MOVE_SECONDS / 2)
        if fits := [seconds for student in students for seconds in student.result()]:
            print(f"  {len(fits)} fits: median {np.median(fits):.0f} s, worst {max(fits):.0f} s")


if __name__ == "__main__":
    main()
