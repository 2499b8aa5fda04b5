"""How the examples in the library's docstrings are run."""

import pytest


@pytest.fixture(autouse=True)
def examples_stand_alone(request: pytest.FixtureRequest) -> None:
    """As for someone who pastes one: nothing is imported, and its files go in an empty folder."""
    if isinstance(request.node, pytest.DoctestItem):
        request.node.dtest.globs.clear()
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
