"""A scenario that is too long for a request line."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from .driver import Explore, Workbench
from .test_access import open_lesson

N = 240
X0 = str([[0.125, 0.875]] * N).replace(" ", "")
IN_FRAGMENT = re.compile(r"^[^?]*#.*x0=.{4094}")


def expect_the_scenario(page, x0=X0):
    box = page.locator("#x0-box")
    expect(box).to_have_value(re.compile(re.escape(x0).replace(",", ", ?")))
    expect(page.locator("#N-box")).to_have_value(str(N))


def test_it_survives_a_reload_the_header_back_and_embedding(paused):
    explore = paused(f"N={N}&seed=1&panels=trajectory")
    page = explore.page
    explore.type("x0", X0)
    expect(page).to_have_url(IN_FRAGMENT)
    long = page.url
    page.reload()
    expect_the_scenario(page)

    page.get_by_role("link", name="Paper").click()
    expect(page.locator("#compute-all")).to_be_visible()
    page.go_back()
    expect_the_scenario(page)
    page.get_by_role("link", name="Lessons").click()
    expect(page.locator("#lesson-list")).to_be_visible()
    page.get_by_role("link", name="Explore", exact=True).click()
    expect_the_scenario(page)
    expect(page).to_have_url(long)

    page.goto(long.replace("0.125,0.875", "0.375,0.625"))
    expect_the_scenario(page, X0.replace("0.125,0.875", "0.375,0.625"))

    page.goto(long.replace("#", "?mode=embed#"))
    expect(page.locator("#unembed")).to_have_attribute("href", long)
    assert urlsplit(page.url).query == "mode=embed"

    page.click("#controls > summary")
    Explore(page).type("x0", "0.5")
    expect(page).to_have_url(re.compile(r"^[^#]*x0=0.5[^#]*$"))


def test_it_opens_in_explore_from_a_sweep(visit, address):
    page = visit("healthz")
    page.goto(f"{address}/phase-diagram#N={N}&x0={X0}&seed=1&T=10&replicas=2&vary=q=0.1")
    expect(page.locator("#sweep-progress")).to_contain_text("of 1")
    expect(page.locator("#map-note")).to_contain_text("Your start does not fit every N")
    page.locator("#sweep-chart[tabindex]").press("Enter")
    expect(page.locator("#explore")).to_be_visible()
    expect_the_scenario(page)
    expect(page.locator("#q-box")).to_have_value("0.1")


def test_it_opens_in_explore_from_a_lesson(visit):
    page = visit("lessons?lesson=speaking")
    open_lesson(page)
    page.click("#controls > summary")
    Workbench(page).type("N", str(N))
    Workbench(page).type("x0", X0)
    expect(page.locator("#network-note")).to_contain_text(f"{N} speakers")
    link = page.get_by_role("link", name="Open in Explore")
    # The link is brought up to date when it is touched.
    page.wait_for_function(
        "link => (link.dispatchEvent(new Event('keydown')), link.hash)", arg=link.element_handle()
    )
    page.goto(link.get_attribute("href"))
    expect_the_scenario(page)
