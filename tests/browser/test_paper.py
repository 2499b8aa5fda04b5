from playwright.sync_api import expect

from usm_core import reproduce
from usm_core.cli import main

from .driver import Explore, traces


def test_a_figure_is_computed_on_request_and_opens_in_explore(visit):
    page = visit("paper")
    section = page.locator("#regular-trajectories")
    expect(section.locator(".caption")).to_be_visible()
    expect(page.locator(".findings")).to_have_count(0)
    section.get_by_role("button", name="Compute").click()
    expect(section.locator(".js-plotly-plot")).to_have_count(4)

    expect(section.locator(".js-plotly-plot .trace")).to_have_count(4)
    report = reproduce("regular-trajectories")
    assert traces(page, "regular-trajectories")["USM"]["y"] == report.data["x1"][:1001].tolist()
    expect(section.locator(".findings li").first).to_contain_text(report.findings[0].measured)
    with page.expect_download() as download:
        section.get_by_role("link", name="Data").click()
    assert download.value.path().read_text() == report.data.to_csv(index=False)

    section.get_by_role("link", name="N = 100").click()
    expect(Explore(page).verdict).to_contain_text("No convention emerges")


def test_a_long_figure_shows_progress_and_can_be_stopped(visit):
    page = visit("paper#star-histograms")
    page.wait_for_function("() => document.querySelector('#star-histograms-progress')?.value > 0")
    page.click("#star-histograms-compute")
    expect(page.locator("#star-histograms-progress")).to_be_hidden()
    page.click("#reduction-compute")
    expect(page.locator("#reduction .disagrees")).to_contain_text("mean degree")
    expect(page.locator("#star-histograms .findings")).to_have_count(0)


def test_the_command_s_page_draws_with_no_network(visit, tmp_path):
    main(["reproduce", "phase-diagram", "--out", str(tmp_path)])
    page = visit((tmp_path / "phase-diagram.html").as_uri())
    expect(page.locator(".js-plotly-plot")).to_contain_text("Conventions emerge")
