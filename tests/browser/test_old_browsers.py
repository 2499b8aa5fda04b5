"""The pages on a phone whose browser is the oldest that they support, and on an older one."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from scripts.processes import wait_until

from .driver import Explore
from .older import NEWER_CSS, take_away_newer_features
from .test_access import PHONE, SMALL, open_lesson, open_paper, open_phase

ROOT = Path(__file__).parents[2]


@pytest.fixture
def old_phone(visit, address):
    def open_tab(path, theme="light"):
        page = visit("healthz")
        page.set_viewport_size(PHONE)
        page.emulate_media(color_scheme=theme)
        take_away_newer_features(page)
        page.goto(f"{address}/{path}")
        return page

    return open_tab


def test_the_style_sheets_use_newer_features_only_where_they_can_do_without():
    sheets = [*ROOT.glob("assets/*.css"), *ROOT.glob("usm_core/**/*.css")]
    used = {match[0] for path in sheets for match in NEWER_CSS.finditer(path.read_text("utf-8"))}
    assert used == {":focus-visible", "dvh", "user-select:", "accent-color:"}


@pytest.mark.parametrize(
    ("theme", "paper", "ink"),
    [
        ("light", "rgb(255, 255, 255)", "rgb(28, 36, 48)"),
        ("dark", "rgb(23, 28, 37)", "rgb(232, 236, 242)"),
    ],
)
def test_explore_runs_and_its_dialogs_can_be_read(old_phone, theme, paper, ink):
    page = old_phone(f"?{SMALL}&V=3&panels=trajectory,network,histogram", theme)
    explore = Explore(page)
    explore.wait_for_time(100)
    explore.pause()
    expect(page.locator("#notice")).to_be_hidden()
    expect(page.locator("#interaction-row")).to_be_hidden()
    expect(page.locator("[data-panel=histogram]")).to_have_css("height", "580px")
    expect(page.locator("#play .icon")).to_have_css("mask-size", "contain")
    expect(page.locator("#network-view .keyed")).to_have_attribute("role", "status")
    page.focus("#network-view")
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]

    dialog = page.get_by_role("dialog")
    expect(dialog).to_be_hidden()
    page.click("#export")
    expect(dialog).to_be_in_viewport(ratio=1)
    expect(dialog).to_have_css("background-color", paper)
    expect(dialog).to_have_css("color", ink)
    with page.expect_download() as saved:
        page.get_by_role("button", name="Trajectory as PNG").click()
    assert saved.value.path().read_bytes().startswith(b"\x89PNG")

    page.keyboard.press("Escape")
    expect(dialog).to_be_hidden()
    expect(page.locator("#export")).to_be_focused()


def test_the_other_pages_work(old_phone, address):
    page = old_phone(f"phase-diagram?{SMALL}&vary=q=0.1", "dark")
    open_phase(page)
    # A key does nothing until the chart has been drawn.
    wait_until(
        lambda: page.press("#phase-map", "ArrowRight") or page.text_content("#phase-map .keyed")
    )
    expect(page.locator("#phase-map .keyed")).to_contain_text("Enter opens it")
    page.goto(f"{address}/paper#phase-diagram")
    open_paper(page)
    expect(page.locator(".findings i").first).to_have_css("color", "rgb(163, 173, 188)")
    page.goto(f"{address}/lessons?lesson=speaking")
    open_lesson(page)
    expect(page.locator("#interaction .speaker")).to_have_count(2)


def test_a_browser_that_is_too_old_is_told_so_and_nothing_else(visit, address):
    page = visit("healthz")
    page.add_init_script("CSS.supports = () => false")
    page.route("**/live/index.js", lambda route: route.abort())
    with page.expect_console_message(lambda line: "dynamically imported" in line.text):
        page.goto(address)
    assert page.inner_text("body").strip() == (
        "This browser is too old for USM Explorer, "
        "which needs iOS 15, Safari 15 or Chrome 100, or later."
    )


def test_a_script_that_does_not_load_is_reported(visit, address):
    page = visit("healthz")
    page.route("**/live/player.js", lambda route: route.abort())
    page.goto(address)
    expect(page.locator("body > .notice")).to_contain_text("A part of this page did not load")
