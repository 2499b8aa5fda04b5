"""The layout of the project, and its packaging."""

import re
import socket
import tomllib
from pathlib import Path

from components import serve

ROOT = Path(__file__).parent.parent


def test_the_library_never_imports_the_dashboard():
    forbidden = re.compile(r"^\s*(from|import) (dash|flask|components|usm_dashboard)", re.MULTILINE)
    assert not [p for p in (ROOT / "usm_core").rglob("*.py") if forbidden.search(p.read_text())]


def test_the_wheel_lists_every_folder():
    setup = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]
    folders = {
        ".".join([package, *path.parent.relative_to(ROOT / folder).parts])
        for package, folder in setup["package-dir"].items()
        for path in (ROOT / folder).rglob("*.*")
        if "__pycache__" not in path.parts
    }
    assert folders == set(setup["packages"])


def test_a_busy_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert serve.main(["--port", str(busy.getsockname()[1])]) == 2
    assert "Address already in use" in capsys.readouterr().err
