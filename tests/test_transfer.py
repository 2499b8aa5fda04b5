"""Opening and saving on the server, without a browser."""

import base64
import json

import pytest

from components.server import cache
from usm_core import Scenario

from . import samples


def open_file(client, content):
    text = base64.b64encode(samples.as_bytes(content)).decode()
    return client.post("/api/open", json={"content": text, "options": {}})


def test_a_worker_that_lacks_the_network_asks_for_it(client):
    opened = open_file(client, samples.CSV).json
    name = opened["edits"]["network"]
    request = {"query": f"network={name}&weighted=true&seed=1", "speed": 50, "seconds": 1}
    expected = client.post("/api/frames", json=request).json
    cache.uploaded.clear()
    cache.shared.clear()
    asked = client.post("/api/frames", json=request)
    assert (asked.status_code, asked.json) == (409, {"send": name})
    other = opened["upload"] | {"edges": opened["upload"]["edges"][::-1]}
    assert client.post("/api/frames", json=request | {"upload": other}).status_code == 409
    assert client.post("/api/frames", json=request | {"upload": opened["upload"]}).json == expected


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"N": 6000}, "up to 5,000"),
        ({"network": "README.md"}, "network must be one of"),
        ({"version": 3, "N": 10}, "format version 3"),
        ({"changes": [{"t": 1, "L": 5000}]}, "up to 1,000"),
        ({"changes": [{"t": 1, "plant": "Ann", "variant": 1}]}, "no speaker has that label"),
    ],
)
def test_a_scenario_opens_whole_or_not_at_all(client, parameters, message):
    response = open_file(client, json.dumps(parameters))
    assert response.status_code == 400
    assert message in response.json["error"]


def test_events_become_changes(client, tmp_path):
    events = [
        {"t": 5, "query": "seed=1&M=[[1,0],[0,1]]"},
        {"t": 7, "plant": "3", "variant": 2},
        {"t": 9, "query": "seed=1&q=0.2&T=8"},
    ]
    saved = client.post("/api/save", json={"query": "seed=1", "events": events, "t": 12}).json
    (tmp_path / "s.json").write_text(saved["file"])
    changes = [
        {"t": 5, "q": None, "M": [[1, 0], [0, 1]]},
        {"t": 7, "plant": "3", "variant": 2},
        {"t": 9, "q": 0.2, "M": None},
    ]
    assert Scenario.load(tmp_path / "s.json") == Scenario(seed=1, T=12, changes=changes)


def test_leaving_an_upload_does_not_need_it_any_more(ask):
    scene = ask("scene", wishes={"network": "upload-gone"}, edits={"network": "ring"})
    assert scene["values"]["network"] == "ring"


def test_a_saved_page_keeps_its_runs_and_no_defaults(client, ask, tmp_path):
    for query, runs in (("&replicas=200", "200"), ("&replicas=1", "1"), ("", None)):
        text = ask("save", query=f"network=regular&N=20&k=3&seed=1{query}")["file"]
        assert open_file(client, text).json["edits"].get("replicas") == runs
    (tmp_path / "s.json").write_text(text)
    assert Scenario.load(tmp_path / "s.json").replace(network="ring").k == 2


def test_a_saved_sweep_keeps_its_values(client, ask):
    vary = {"name": "q", "values": "0.001, 0.01"}
    text = ask("save", query="seed=1&replicas=24", vary=vary)["file"]
    opened = open_file(client, text).json
    assert (opened["vary"], opened["edits"]["replicas"]) == (vary, "24")
