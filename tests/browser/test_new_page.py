"""The page that docs/develop/architecture.md shows, added as it says."""

import re
import sys
from pathlib import Path

import pytest
import requests
from playwright.sync_api import expect

from scripts.processes import free_port, running, wait_until_healthy
from usm_core import Scenario, simulate

from .driver import traces

ROOT = Path(__file__).parents[2]
SERVE = """
import solo
from components.pages import PAGES
from components.server.command import main

PAGES["solo"] = solo
main()
"""


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    folder, port = tmp_path_factory.mktemp("page"), free_port()
    text = (ROOT / "docs" / "develop" / "architecture.md").read_text("utf-8")
    (folder / "solo.py").write_text(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1])
    script = f"import sys; sys.path.append({str(folder)!r})\n{SERVE}"
    with running(sys.executable, "-c", script, "--port", port, "--workers", 1, cwd=ROOT) as process:
        wait_until_healthy(port, process)
        yield f"http://127.0.0.1:{port}"


def test_its_control_reaches_its_graph_and_nothing_else_does(visit, server):
    page = visit("", at=server)
    page.get_by_role("link", name="One run").click()
    expect(page.locator("#solo-graph .trace")).to_have_count(1)
    with page.expect_request(lambda sent: "solo-N" in (sent.post_data or "")) as sent:
        page.get_by_role("slider").press("ArrowRight")
    run = simulate(Scenario(N=12, T=2000, seed=1))
    last = run.x[0, -1, 0, 0]
    page.wait_for_function(
        "y => document.querySelector('#solo-graph .js-plotly-plot')._fullData[0].y.at(-1) === y",
        arg=last,
    )
    assert list(traces(page, "solo-graph")) == ["USM"]

    request = sent.value.post_data_json
    for value, status in [(20, 200), (11, 400), (10**7, 400), ("many", 400), ([4, 6], 400)]:
        request["inputs"][0]["value"] = value
        assert requests.post(sent.value.url, json=request, timeout=60).status_code == status
    request["outputs"], request["inputs"][0]["value"] = 7, 20
    assert requests.post(sent.value.url, json=request, timeout=60).status_code == 422
