import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("tests.sampling")


@pytest.fixture(scope="session")
def client():
    from app import server

    return server.test_client()


@pytest.fixture(scope="session")
def page_at():
    """Opens a page without a browser."""
    from app import app

    from .renderer import Page

    return lambda path="/", search="": Page(app, path, search)


@pytest.fixture
def ask(client):
    def post(route, status=200, **content):
        response = client.post(f"/api/{route}", json=content)
        assert response.status_code == status, response.text
        return response.json

    return post


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # One worker takes all the browser tests, so that there is one server and one browser.
    for item in items:
        if "visit" in item.fixturenames:
            item.add_marker(pytest.mark.xdist_group("browser"))


def pytest_runtest_setup(item):
    # The browser's worker takes the longest, so the other one gives way to it.
    is_other = "PYTEST_XDIST_WORKER" in os.environ and "visit" not in item.fixturenames
    if is_other and hasattr(os, "nice") and os.nice(0) == 0:
        os.nice(5)
