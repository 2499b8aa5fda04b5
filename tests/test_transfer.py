"""Opening and saving on the server, without a browser."""

import json

import pytest

from components.controls.dialogs.tables import Numbers, Series, as_csv
from components.server import cache
from usm_core import Scenario

from . import samples


def test_a_worker_that_lacks_the_network_asks_for_it(client, page_at):
    page = page_at()
    name = page.open_file(samples.as_bytes(samples.CSV))["edits"]["network"]
    upload = page["opened-network"]["data"]["network"]
    request = {"query": f"network={name}&weighted=true&seed=1", "speed": 50, "seconds": 1}
    expected = client.post("/api/frames", json=request).json
    cache.uploaded.clear()
    cache.shared.clear()
    asked = client.post("/api/frames", json=request)
    assert (asked.status_code, asked.json) == (409, {"send": name})
    other = upload | {"edges": upload["edges"][::-1]}
    assert client.post("/api/frames", json=request | {"upload": other}).status_code == 409
    assert client.post("/api/frames", json=request | {"upload": upload}).json == expected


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
def test_a_scenario_opens_whole_or_not_at_all(page_at, parameters, message):
    page = page_at()
    assert page.open_file(json.dumps(parameters).encode()) is None
    assert message in page["open-message"]["children"]


def test_events_become_changes(page_at, tmp_path):
    events = [
        {"t": 5, "query": "seed=1&M=[[1,0],[0,1]]"},
        {"t": 7, "plant": "3", "variant": 2},
        {"t": 9, "query": "seed=1&q=0.2&T=8"},
    ]
    (tmp_path / "s.json").write_text(page_at().save(query="seed=1", events=events, t=12))
    changes = [
        {"t": 5, "q": None, "M": [[1, 0], [0, 1]]},
        {"t": 7, "plant": "3", "variant": 2},
        {"t": 9, "q": 0.2, "M": None},
    ]
    assert Scenario.load(tmp_path / "s.json") == Scenario(seed=1, T=12, changes=changes)


def test_leaving_an_upload_does_not_need_it_any_more(ask):
    scene = ask("scene", requested={"network": "upload-gone"}, edits={"network": "ring"})
    assert scene["properties"]["network-menu"]["value"] == "ring"


def test_a_link_to_an_upload_that_is_lost_keeps_the_rest(ask):
    link = "network=upload-gone&N=9&weighted=true&h=0.2&seed=1"
    ask("scene", 409, link=link)
    scene = ask("scene", link=link, lost_uploads=["upload-gone"])
    assert (
        scene["query"]
        == "network=regular&N=10&k=3&L=2&lam=0.1&h=0.2&q=0.001&variants=soda,pop&seed=1"
    )
    assert "made with an uploaded network" in scene["properties"]["page-notice"]["children"]


def test_a_saved_page_keeps_its_runs_and_no_defaults(page_at, tmp_path):
    page = page_at()
    for query, runs in (("&replicas=200", "200"), ("&replicas=1", "1"), ("", None)):
        text = page.save(query=f"network=regular&N=20&k=3&seed=1{query}")
        assert page.open_file(text.encode())["edits"].get("replicas") == runs
    (tmp_path / "s.json").write_text(text)
    assert Scenario.load(tmp_path / "s.json").replace(network="ring").k == 2


def test_a_chart_s_labels_stay_text_in_its_table():
    series = [Series(panel="<b>hub</b>", name="=1 &lt; 2", x=["@a", None], y=[0.5, 1])]
    text = as_csv(Numbers(file_name="a.csv", series=series), {"release": "-1"})
    assert text == "\ufeffseries,x,y,release\r\nhub: =1 < 2,'@a,0.5,'-1\r\n"
