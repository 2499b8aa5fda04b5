"""The Explore page's server side, without a browser."""

import base64

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.controls.form import CONTROLS, in_control_words
from components.controls.point import edits_for_point
from components.controls.presets import PRESETS
from components.controls.resolving import resolve_edits
from components.pages.live import ensembles as histogram_route
from components.server import cache, limits, links
from components.server.messages import encode
from usm_core import Scenario, engines, predict, simulate
from usm_core.networks import FAMILIES
from usm_core.plots import positions
from usm_core.plots.histogram import BINS
from usm_core.scenario import network_of
from usm_core.scenario.parameters import FIELDS
from usm_core.scenario.spelling import parse

from .sampling import final_means


def decode(text, dtype):
    return np.frombuffer(base64.b64decode(text), dtype)


def test_frames_are_the_library_s_run(ask):
    query = "network=star&N=20&seed=3"
    first = ask("frames", query=query, speed=1000, seconds=0.25)
    end = first["end"]
    second = ask("frames", query=query, speed=30, seconds=1, t=end["t"], checkpoint=end)
    for engine, record in (("usm", "agents"), ("shmf", "classes")):
        scenario = Scenario(network="star", N=20, seed=3, T=second["end"]["t"], engine=engine)
        expected = simulate(scenario, record=record).x[0, -1].ravel()
        np.testing.assert_array_equal(decode(second["end"]["states"][engine], "f8"), expected)


def test_the_bubbles_hold_the_engine_s_own_draws(ask):
    talks = ask("frames", query="seed=3&x0=0.5&L=5", speed=100, seconds=3)["talks"]
    scenario = Scenario(seed=3, x0=0.5, L=5)
    engine = engines.create(scenario, network_of(scenario))
    assert len(talks) > 2
    for talk in talks:
        state = engine.advance(engine.start(range(1)), [talk["t"]]).end
        (drawn,) = engine.interactions(state, 1)
        assert (talk["speakers"], talk["tokens"]) == (list(drawn.speakers), drawn.tokens.tolist())


@pytest.mark.parametrize(("N", "count"), [(40, 2), (120, 6), (600, 20)])
def test_communities_are_drawn_apart(N, count):
    network = network_of(Scenario(network="communities", N=N, groups=count, seed=1))
    points, groups = positions.place(network), positions.communities(network).values()
    centres = np.array([points[members].mean(axis=0) for members in groups])
    nearest = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1)
    assert [set(nearest[members]) for members in groups] == [{n} for n in range(count)]


def test_a_change_applies_from_the_moment_on_screen(ask):
    start = ask("frames", query="seed=3&x0=0.5", speed=100, seconds=1)["start"]
    after = ask("frames", query="seed=3&q=0.5&lam=1", speed=1, seconds=1, t=37, checkpoint=start)
    before, then = decode(after["means"]["usm"], "f4").reshape(2, -1)[:, 0]
    assert after["times"] == [37, 38]
    assert before == pytest.approx(final_means(Scenario(seed=3, x0=0.5, T=37))[0])
    assert then == 0.5


@pytest.mark.parametrize("seconds", [1e-3, 1e-5], ids=["whole runs", "parts of a run"])
def test_the_histogram_is_the_library_s_ensemble(ask, monkeypatch, seconds):
    monkeypatch.setattr(histogram_route, "SECONDS", seconds)
    cache.shared.clear()
    runs, counts, reply = 0, np.zeros(BINS), {}
    while runs < 12:
        query, unfinished = "seed=2&T=500&replicas=12&x0=0.5", reply.get("unfinished")
        reply = ask("histogram", query=query, engine="usm", first=runs, unfinished=unfinished)
        runs += reply["runs"]
        counts += decode(reply["counts"], "u4")[:BINS] if reply["runs"] else 0
    sample = final_means(Scenario(seed=2, T=500, replicas=12, x0=0.5))
    np.testing.assert_array_equal(counts, np.histogram(sample, BINS, (0, 1))[0])


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_keep_the_seed_and_nothing_else(ask, preset):
    scene = ask(
        "scene", requested={"seed": "9", "q": "0.3", "k": "4"}, controls={"preset-menu": preset}
    )
    assert scene["properties"]["preset-menu"]["value"] == preset
    assert links.from_query(scene["query"]) == PRESETS[preset][1].replace(
        seed=9, replicas=1000, variants="soda,pop"
    )


@pytest.mark.parametrize("network", FAMILIES)
def test_no_slider_lands_on_an_impossible_network(network):
    for N in ("2", "11", "5000"):
        base = resolve_edits({"seed": "1"}, {"network": network, "N": N}, "moved")
        for name in FAMILIES[network].defaults:
            for stop in (*CONTROLS[name].stops[:3], CONTROLS[name].stops[-1]):
                assert resolve_edits(base.requested, {name: str(stop)}, "moved").messages == {}
        assert base.messages == {}


def test_k_comes_back_when_n_grows_again():
    small = resolve_edits({"k": "6"}, {"N": "2"}, "typed")
    assert (small.scenario.k, small.messages) == (1, {})
    assert resolve_edits(small.requested, {"N": "20"}, "moved").scenario.k == 6


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("N", "11", "needs an even number"),
        ("N", "6000", "up to 5,000"),
        ("k", "50", "at most 19"),
        ("q", "1,000", "decimals or thousands"),
        ("lam", "5", "λ must be a number above 0"),
        ("replicas", "x0", "Runs must be a whole number from 1 to 100,000, but is 'x0'"),
        ("M", "[[1,1],[1,1]]", "sums to 2"),
        ("L", "1,5", "from 1 to 1,000,"),
        ("dt", "5", "dt must be"),
    ],
)
def test_a_bad_typed_value_changes_nothing(name, text, message):
    before = resolve_edits({}, {"N": "20", "q": "0.01"}, "link")
    after = resolve_edits(before.requested, {name: text}, "typed")
    assert after.scenario == before.scenario
    assert message in in_control_words(after.messages[name])


def test_a_link_keeps_what_is_good_in_it():
    resolved = resolve_edits(
        {}, {"N": "101", "h": "7", "q": "0.01", "network": "/etc/passwd"}, "link"
    )
    assert (resolved.scenario.N, resolved.scenario.h, resolved.scenario.q) == (100, 0.5, 0.01)
    assert set(resolved.messages) == {"N", "h", "network"}


TEXTS = ["", "0", "1", "3", "0.5", "-1", "1e-300", "1e999", "nan", "x", "[", "[]", "[[1,0],[0,1]]"]


@given(
    st.dictionaries(st.sampled_from([*FIELDS, "other"]), st.sampled_from([*TEXTS, *FAMILIES])),
    st.sampled_from(["link", "typed", "moved"]),
)
def test_any_link_gives_a_scene_that_plays(client, edits, gesture):
    scene = client.post("/api/scene", json={"edits": edits, "gesture": gesture}).json
    frames = client.post("/api/frames", json={"query": scene["query"], "speed": 1, "seconds": 1})
    assert frames.json["times"] == [0, 1]
    assert client.post("/api/theory", json={"query": scene["query"]}).json["properties"]["verdict"]


@pytest.mark.parametrize("network", ["regular", "complete", "karate"])
@pytest.mark.parametrize("r", [2e-6, 1e-4, 3e-3, 0.02])
def test_a_point_on_the_phase_diagram_is_reached(network, r):
    before = resolve_edits({}, {"network": network}, "link")
    after = resolve_edits(
        before.requested, edits_for_point(before.scenario, r, 0.0123), "moved"
    ).scenario
    assert predict(after).r == pytest.approx(r, rel=0.12)
    assert after.q == 0.012


GOOD = encode(np.full((10, 2), 0.5), "f8")


@pytest.mark.parametrize(
    "change",
    [
        {"states": {"usm": "!", "shmf": "!"}},
        {"states": {"usm": GOOD[:32]}},
        {"states": {"usm": GOOD}},
        {"states": {"usm": encode(np.full((10, 2), np.nan), "f8")}},
        {"query": "N=20&seed=1"},
        {"query": "N=10"},
        {"query": "network=complete&N=5000&seed=1"},
        {"t": 5},
    ],
)
def test_a_state_that_does_not_fit_is_refused(ask, change):
    start = ask("frames", query="seed=1", speed=1, seconds=1)["start"]
    assert ask("frames", 400, query="seed=1", speed=1, seconds=1, checkpoint=start | change)[
        "error"
    ]


def test_requests_past_the_limits_are_refused(ask, client):
    start = ask("frames", query="seed=1", speed=1, seconds=1)["start"]
    far = ask("frames", 400, query="seed=1", speed=1, seconds=1, t=10**12, checkpoint=start)
    assert "too far" in far["error"]
    assert "no such run" in ask("histogram", 400, query="seed=1", engine="usm", first=1000)["error"]
    assert client.post("/api/scene", data="{").status_code == 400
    assert client.post("/api/scene", data=" " * 16_000_000).status_code == 413


def test_exact_theory_that_would_take_too_long_gives_way_to_the_mean_field(ask, monkeypatch):
    monkeypatch.setattr(limits, "MOMENTS_SECONDS", 0.001)
    reply = ask("theory", query="N=12&seed=77")
    assert "variance criterion" not in str(reply["properties"]["verdict"])
    assert "takes too long" in str(reply["properties"]["histogram-remarks"])


M3 = "[[0.8,0.1,0.1],[0.1,0.8,0.1],[0.1,0.1,0.8]]"


@pytest.mark.parametrize(
    ("before", "edit"),
    [
        ({"M": M3}, {"q": "0.01"}),
        ({"M": M3}, {"V": "4"}),
        ({"M": M3}, {"V": "3"}),
        ({"V": "4", "q": "0.1"}, {"M": M3}),
        ({"x0": "0.3"}, {"camp": "k=3"}),
        ({"camp": "k=3"}, {"x0": "0.3"}),
        ({"network": "karate", "schedule": "sweep"}, {"weighted": "true"}),
    ],
    ids=str,
)
def test_an_edit_displaces_what_replace_does(before, edit):
    first = resolve_edits({}, before, "link")
    after = resolve_edits(first.requested, edit, "typed")
    [(name, text)] = edit.items()
    assert (after.scenario.replace(variants=None, V=after.scenario.V), after.messages) == (
        first.scenario.replace(variants=None).replace(**{name: parse(name, text)}),
        {},
    )
