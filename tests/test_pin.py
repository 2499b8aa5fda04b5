"""Pinned runs and slow motion, on the server's side."""

import numpy as np
import pytest

from components.server import links
from usm_core import Scenario

from .sampling import finals
from .test_explore import decode


def state(reply, engine):
    return decode(reply["end"]["states"][engine], "f8").reshape(-1, 2)


def test_a_run_pinned_midway_goes_on_as_if_nothing_had_changed(ask):
    before = ask("frames", query="seed=3&x0=0.5", speed=100, seconds=1)
    position = {"pin": "seed=3&x0=0.5", "t": 40, "checkpoint": before["start"]}
    after = ask("frames", query="seed=3&h=0.1", speed=60, seconds=1, plants=[(0, 2)], **position)
    np.testing.assert_array_equal(state(after, "pinned"), state(before, "usm"))
    assert not np.allclose(state(after, "usm"), state(before, "usm"))


@pytest.mark.parametrize(
    ("live", "pinned"),
    [
        ("N=100", "N=10"),
        ("network=star&N=20", "network=ring&N=20&k=4"),
        ("network=ring&k=4", "network=regular&k=4"),
        ("M=[[0.9,0.2],[0.1,0.8]]", "V=3&q=0.01"),
        ("q=0.01", "M=[[0.9,0.2],[0.1,0.8]]"),
        ("network=karate&camp=club=Officer&weighted=true", "x0=0.5"),
        ("selection=0.01&dt=0.5", "engine=dirichlet&T=50"),
    ],
)
def test_a_pin_keeps_the_seed_and_comes_back_from_its_link(ask, live, pinned):
    edits = dict(pair.split("=", 1) for pair in f"{live}&seed=5".split("&"))
    scene = ask("scene", edits=edits, pin=f"{pinned}&seed=1")
    expected = links.from_query(f"{pinned}&seed=5")
    assert links.from_query(scene["pin"]) == expected
    assert ask("scene", link=scene["link"])["pin"] == scene["pin"]

    frames = ask("frames", query=scene["query"], pin=scene["pin"], speed=30, seconds=1)
    run = finals(expected.replace(T=30, replicas=1, engine="usm"), "agents")
    np.testing.assert_array_equal(state(frames, "pinned").ravel(), run.ravel())


def test_a_bad_pin_is_explained_and_the_run_goes_on(ask):
    scene = ask("scene", edits={"seed": "1"}, pin_edits={"N": "11"})
    assert scene["pin"] is None
    assert (
        "Nothing is pinned. A 3-regular network needs an even"
        in scene["properties"]["page-notice"]["children"]
    )
    start = ask("frames", query="seed=1", speed=1, seconds=1)["start"]
    ask("frames", 400, query="seed=1", pin="N=20&seed=1", speed=1, seconds=1, checkpoint=start)


def test_slow_motion_leads_from_the_frame_on_screen_to_the_next(ask):
    query, scenario = "x0=0.5&h=0.2&q=0&seed=2", Scenario(x0=0.5, h=0.2, q=0, seed=2)
    start = ask("frames", query=query, speed=100, seconds=1)["start"]
    reply = ask("interactions", query=query, t=7, checkpoint=start)
    x = finals(scenario.replace(T=7), "agents")[0]
    assert len(reply["interactions"]) == reply["total"] == 15
    for step in reply["interactions"]:
        said = np.array(step["tokens"]) / 2
        np.testing.assert_array_equal(step["before"], x[step["speakers"]])
        np.testing.assert_allclose(step["aim"], 0.8 * said + 0.2 * said[::-1], atol=1e-12)
        x[step["speakers"]] = step["after"]
    np.testing.assert_array_equal(x, finals(scenario.replace(T=8), "agents")[0])
