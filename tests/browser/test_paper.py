from playwright.sync_api import expect

from usm_core import reproduce
from usm_core.cli import main

from .driver import Explore, traces


def test_a_figure_comes_without_a_click_and_opens_in_explore(visit):
    page = visit("paper#regular-trajectories")
    section = page.locator("#regular-trajectories")
    expect(section.locator(".caption")).to_be_visible()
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


def test_the_figures_can_be_stopped_and_one_asked_for(visit, address):
    page, held = visit("healthz"), []

    def hold_steps(route):
        is_step = "paper-progress" in route.request.post_data
        return held.append(route) if is_step and not held else route.continue_()

    # The server may have every figure ready, so its first answer waits for the click.
    page.route("**/_dash-update-component*", hold_steps)
    page.goto(f"{address}/paper")
    expect(page.locator("#paper progress:visible")).to_have_count(9)
    page.click("#compute-all")
    expect(page.locator("#paper progress:visible")).to_have_count(0)
    held[0].abort()
    page.click("#reduction-compute")
    expect(page.locator("#reduction .disagrees")).to_contain_text("mean degree")
    expect(page.locator(".findings")).to_have_count(1)


def test_the_command_s_page_draws_with_no_network(visit, tmp_path):
    main(["reproduce", "phase-diagram", "--out", str(tmp_path)])
    page = visit((tmp_path / "phase-diagram.html").as_uri())
    expect(page.locator(".js-plotly-plot")).to_contain_text("Conventions emerge")
