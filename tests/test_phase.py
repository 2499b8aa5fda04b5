"""The Phase diagram page's server side, without a browser."""

import pytest

from components.pages.phase import cells, plans
from components.server import links
from usm_core import Scenario, simulate, sweep
from usm_core.experiments.sweeps.outcomes import OUTCOMES
from usm_core.networks import FAMILIES


@pytest.mark.parametrize("q", [0.001, 0], ids=["with errors", "coming to rest"])
@pytest.mark.parametrize("seconds", [1e-3, 3e-5], ids=["whole runs", "parts of a run"])
def test_a_cell_is_the_library_s(client, monkeypatch, seconds, q):
    monkeypatch.setattr(cells, "SECONDS", seconds)
    query, step, tallies = f"seed=2&T=2500&replicas=5&x0=0.5&lam=0.4&q={q}", {"first": 0}, []
    while step["first"] < 5:
        reply = client.post("/api/phase/slice", json={"query": query, **step}).json
        tallies += [(reply["runs"], reply["tally"])] * bool(reply["runs"])
        step = {"first": step["first"] + reply.pop("runs"), **reply}
    summary = client.post("/api/phase/summary", json={"query": query, "tallies": tallies}).json
    row = (
        sweep(Scenario(seed=2, T=2500, replicas=5, x0=0.5, q=q), {"lam": [0.4]}).to_frame().iloc[0]
    )
    for outcome in OUTCOMES:
        assert summary[outcome]["value"] == row[outcome]
        assert summary[outcome]["error"] == row[f"{outcome}_error"]


@pytest.mark.parametrize("network", FAMILIES)
def test_every_family_has_a_map(network):
    plan = plans.plan_map(plans.MapRequest(wishes={"network": network, "seed": "1"}))
    scenarios = [links.from_query(cell["query"]) for cell in plan["cells"]]
    assert len({(s.lam / s.N, s.q) for s in scenarios}) == 72
    assert {s.network for s in scenarios} == {network}


def test_the_map_draws_no_neutral_curve_under_selection():
    plan = plans.plan_map(plans.MapRequest(wishes={"selection": "0.1", "seed": "1"}))
    assert [trace["type"] for trace in plan["figures"]["variance"]["data"]] == ["heatmap"]


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("N", "10, 11", "In the cell N = 11"),
        ("N", "10, 6000", "up to 5,000"),
        ("q", "", "needs a list of values"),
        ("T", ",".join(map(str, range(50))), "up to 40 values"),
        ("prestige", "1, 2", "In the cell prestige = 2: Prestige goes to the hubs"),
        ("mixing", "0.1", "this network has no mixing"),
    ],
)
def test_bad_values_get_a_message(name, values, message):
    request = plans.SweepRequest(wishes={"seed": "1"}, name=name, values=values)
    assert message in plans.plan_sweep(request)["message"]


def test_the_notes_carry_the_engine_s_warnings():
    wishes = {"seed": "1", "engine": "kramers-moyal"}
    note = plans.plan_sweep(plans.SweepRequest(wishes=wishes, name="h", values="0.01, 0.5"))["note"]
    assert note.endswith(
        "Where h = 0.5: The Kramers–Moyal limit assumes small h and q, but they are 0.5 and 0.001."
    )
    wishes = {"seed": "1", "engine": "weak-noise", "order": "bs"}
    assert plans.plan_map(plans.MapRequest(wishes=wishes))["note"].count("ill-posed") == 1


def test_a_cell_tells_its_clips(ask):
    query = "seed=1&T=50&replicas=3&x0=0.01&engine=weak-noise&limiter=external"
    reply = ask("phase/slice", query=query, first=0)
    summary = ask("phase/summary", query=query, tallies=[(reply["runs"], reply["tally"])])
    clips = simulate(links.from_query(query)).clips
    assert f"clipped {clips:,} times" in summary["variance"]["text"]
