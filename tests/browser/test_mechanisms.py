import re

import numpy as np
import pytest
from playwright.sync_api import expect

from usm_core import Scenario, simulate


def test_generations_bring_the_library_s_beliefs_by_age_in_the_phase_diagram_s_place(explore):
    page = explore("N=20&x0=0.5&seed=1&replicas=2&T=10")
    expect(page.page.locator("#lifespan-slider")).to_be_hidden()
    page.choose("driver", "Generations")
    page.expect_value("lifespan", "1000")
    expect(page.page.locator("#phase-diagram")).to_be_hidden()
    page.until("apparent-time", "data[0].x.length === 20")
    t = page.pause()
    run = simulate(
        Scenario(N=20, x0=0.5, lifespan=1000, plasticity=0.2, T=t, seed=1), record="agents"
    )
    page.until("apparent-time", f"data[0].x[0] === {run.ages()[-1, 0]}")
    dots = page.traces("apparent-time")["speakers"]
    assert dots["x"] == run.ages()[-1].tolist()
    np.testing.assert_allclose(dots["y"], run.x[0, -1, :, 0], atol=0.002)
    page.choose("driver", "Chance")
    expect(page.page.locator("#phase-diagram")).to_be_visible()
    expect(page.page).not_to_have_url(re.compile("lifespan|panels"))


def test_dialects_are_drawn_by_group_with_their_mean_field_and_closed_form(explore):
    query = "network=communities&N=200&k=12&lam=0.02&q=0&x0=0.5&classes=community&seed=1"
    page = explore(f"{query}&selection=0.1&favoured=own&panels=trajectory")
    expect(page.verdict).to_contain_text("comes to use its word about 7")
    expect(page.page.locator("#driver-menu")).to_have_value("Preferences")
    page.wait_for_time(600)
    ends = {name: line["y"][-1] for name, line in page.traces("trajectory").items()}
    assert ends == pytest.approx(dict.fromkeys(["USM", "sHMF", "closed form"], 0.29), abs=0.07)
