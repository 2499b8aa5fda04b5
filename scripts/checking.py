"""What the checks share: running commands, and visiting a dashboard as a browser would."""

import json
import re
import shlex
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

from .processes import PATIENCE, Process, running, wait_until_healthy

ROOT = Path(__file__).resolve().parent.parent
LESSONS = ROOT / "assets" / "lessons"
#: Makes Numba say whenever it loads a kernel or saves a newly compiled one.
TRACE_KERNELS = {"NUMBA_DEBUG_CACHE": "1", "PYTHONUNBUFFERED": "1"}
LOADED, COMPILED = "[cache] data loaded", "[cache] data saved"

Command = Sequence[str | Path]


def check(holds: object, claim: str, evidence: object = "") -> None:
    if not holds:
        sys.exit(f"FAILED  {claim}\n{evidence}")
    print(f"ok      {claim}", flush=True)


def run(command: Command, **options: Any) -> str:
    """The command's standard output. If it fails, so does the check."""
    done = subprocess.run(command, capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(f"FAILED  {shlex.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return str(done.stdout)


@dataclass(frozen=True)
class Server:
    process: Process
    port: int
    log: Path

    def fetch(self, path: str, content: object = None) -> bytes:
        """GET the path, or POST `content` to it as JSON. Any status but 200 fails the check."""
        method, body = ("GET", None) if content is None else ("POST", json.dumps(content))
        for _ in range(PATIENCE):
            with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
                connection.request(method, path, body, {"Content-Type": "application/json"})
                response = connection.getresponse()
                answer = response.read()
            if not response.getheader("Compiling"):
                break
            time.sleep(1)
        if response.status != 200:
            sys.exit(f"FAILED  {path} gave {response.status}: {answer!r}\n{self.log.read_text()}")
        return answer

    def times_said(self, words: str) -> int:
        return self.log.read_text().count(words)


@contextmanager
def serving(command: Command, port: int, log: Path, **options: Any) -> Iterator[Server]:
    with (
        log.open("wb") as stream,
        running(*command, stdout=stream, stderr=stream, **options) as process,
    ):
        try:
            wait_until_healthy(port, process)
        except OSError as error:
            sys.exit(f"FAILED  The server did not start. {error}\n{log.read_text()}")
        yield Server(process, port, log)


def visit(server: Server, prefix: str = "", lessons: Path = LESSONS) -> None:
    """Be the first visitor: load the page with all that it needs, and run every engine."""
    home = f"{prefix}/"

    def ask(route: str, **content: object) -> Any:
        return json.loads(server.fetch(f"{home}api/{route}", content))

    page = server.fetch(home).decode()
    needed = re.findall(r'<(?:script|link)[^>]* (?:src|href)="([^"]+)"', page)
    sizes = [len(server.fetch(urljoin(home, path))) for path in [*needed, "_dash-layout"]]
    check(len(needed) > 5 and all(sizes), f"The page and its {len(needed)} files load.")

    assets = [p for p in (ROOT / "assets").rglob("*") if p.suffix in (".css", ".js", ".svg")]
    differing = [
        path
        for path in assets
        if server.fetch(home + path.relative_to(ROOT).as_posix()) != path.read_bytes()
    ]
    check(
        not differing, f"All {len(assets)} assets are served as the checkout has them.", differing
    )

    address = {"pathname": "/lessons", "search": "", "hash": ""}
    pathname, *state = ({"id": "address", "property": k, "value": v} for k, v in address.items())
    outputs = {"id": "page", "property": "children"}
    request = {"output": "page.children", "outputs": outputs, "inputs": [pathname], "state": state}
    listed = re.findall(
        rb"lessons\?lesson=[^&]+", server.fetch(f"{home}_dash-update-component", request)
    )
    expected = len(list(lessons.glob("*.md")))
    check(0 < len(listed) == expected, f"It lists every lesson, {expected} in all.", listed)

    ask("scene", edits={"network": "karate", "seed": "1"})
    ask("theory", query="network=star&N=20&seed=1")
    engines = ("shmf", "dirichlet", "weak-noise", "deterministic", "kramers-moyal")
    variations = ("V=3", "L=100", "integrator=biss", "x0=random", "selection=0.1")
    queries = [f"seed=1&T=100&{v}" for v in (*variations, *(f"engine={e}" for e in engines))]
    times = [ask("frames", query=query, speed=10, seconds=1)["end"]["t"] for query in queries]
    runs = ask("histogram", query=queries[0], engine="usm", first=0)["runs"]
    check(all(times) and runs, "Runs and a histogram are computed.")
    is_cold = server.times_said("Compiling the kernels")
    check(
        is_cold or (server.times_said(LOADED) and not server.times_said(COMPILED)),
        "It had its kernels, or said that it was compiling them.",
        server.log.read_text(),
    )
