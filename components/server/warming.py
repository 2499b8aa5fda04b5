"""What the server does before it listens, so that no visitor waits for it."""

import io
import re
from importlib import import_module
from typing import Any

from usm_core import Scenario, fit, simulate, sweep
from usm_core.engines import ENGINES
from usm_core.plots.positions import place
from usm_core.scenario import network_of

#: The library imports these only when it needs them. In a worker that would stall every other
#: request for up to a second, and let those requests see a module that is half made.
_LIBRARIES = ("networkx", "openpyxl", "pandas", "scipy.sparse.csgraph", "scipy.stats")


def load_kernels() -> None:
    """Compile every kernel, or load it from disk."""
    base = Scenario(T=1, h=0.1, x0="random", seed=0)
    changes: list[dict[str, Any]] = [{"V": 3}, {"engine": "shmf", "integrator": "biss"}]
    groups = {"network": "karate", "classes": "community", "favoured": "own", "selection": 0.1}
    changes += [groups, groups | {"engine": "shmf"}]
    for change in changes + [{"engine": engine} for engine in ENGINES]:
        simulate(base.replace(**change))
    sweep(base.replace(replicas=1), {"N": [2]})
    place(network_of(base))
    fit(io.StringIO("year,a,b\n1,1,3\n2,2,2\n3,3,1"), seed=0, draws=19, threads=1)


def import_libraries() -> None:
    for name in _LIBRARIES:
        import_module(name)


def page_request(path: str, search: str = "") -> dict[str, Any]:
    """What Dash's renderer sends for a page's layout."""
    pathname, *state = (
        {"id": "address", "property": name, "value": value}
        for name, value in {"pathname": path, "search": search, "hash": ""}.items()
    )
    page = {"id": "page", "property": "children"}
    return {"output": "page.children", "outputs": page, "inputs": [pathname], "state": state}


def rehearse(server: Any) -> None:
    """Be the first visitor, who waits for the scripts to be compressed."""
    client = server.test_client()
    for script in re.findall(r'<script[^>]* src="([^"]+)"', client.get("/").text):
        client.get(script, headers={"Accept-Encoding": "gzip"}).close()
    for path in ("/", "/lessons"):
        client.post("/_dash-update-component", json=page_request(path))
    query = client.post("/api/scene", json={}).json["query"]
    client.post("/api/theory", json={"query": query})
