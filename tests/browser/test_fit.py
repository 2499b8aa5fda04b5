import re

import pytest
from playwright.sync_api import expect

from .driver import Explore, Workbench, traces

THREE = "year,ne,both,not\n1200,30,9,1\n1250,22,15,3\n1300,10,22,8\n1350,3,14,23\n1400,0,5,35\n"


def test_an_example_is_fitted_and_then_lived_through_in_explore(visit):
    page = visit("fit")
    expect(page.locator("#fit-verdict")).to_contain_text("Selection favours “is”")
    assert list(traces(page, "fit-chart")) == ["counts", "95% band", "smoothed share"]
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Simulate this").click()
    page = opened.value
    explore = Explore(page)
    expect(page.locator("#trajectory")).to_contain_text("1900")
    expect(page.get_by_text("Many populations fit the data alike")).to_be_visible()
    explore.until("trajectory", "data.at(-1).x.length > 10")
    drawn = explore.traces("trajectory")
    assert drawn["the data"]["y"][0] == 0
    assert drawn["9 runs in 10"]["y"][0] == pytest.approx(float(explore.query["x0"]), abs=1e-4)


def test_a_question_about_pasted_counts_is_answered_by_a_click(visit):
    page = visit("fit?example=own")
    page.get_by_text("Paste a table", exact=True).click()
    page.fill("#fit-pasted", THREE)
    page.click("#fit-paste")
    expect(page.locator("#fit-message")).to_contain_text("more than two variants")
    page.get_by_role("button", name="'not' against the rest").click()
    expect(page.locator("#fit-verdict")).to_contain_text("Selection favours “not”")
    with page.expect_download() as saved:
        page.click("#fit-csv")
    assert saved.value.path().read_text("utf-8-sig").splitlines()[1].startswith("not,not,5,200,")


def test_a_file_of_several_series_gets_a_table_and_a_forest_plot(visit):
    rows = [f"{v},{1900 + n},{n + 1},9" for v in ("<b>dive</b>", "sneak") for n in range(4)]
    content = "\n".join(["verb,year,count,total", *rows]).encode()
    page = visit("fit?example=own")
    expect(page.locator("#fit-message")).to_contain_text("A link cannot hold")
    with page.expect_file_chooser() as chooser:
        page.click("#fit-choose")
    chooser.value.set_files({"name": "verbs.csv", "mimeType": "text/csv", "buffer": content})
    expect(page.locator("#fit-table tbody tr").first).to_contain_text("<b>dive</b>Cannot tell")
    Workbench(page).until("fit-forest", "data[0].x.length === 2")
    expect(page.locator("#fit-forest")).to_contain_text("<b>dive</b>")
    expect(page).to_have_url(re.compile("example=own"))
