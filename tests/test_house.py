"""The layout of the project, and its packaging."""

import ast
import re
import socket
import tomllib
from graphlib import TopologicalSorter
from importlib.metadata import requires
from importlib.util import resolve_name
from pathlib import Path

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from components.server import command, config
from usm_core import __version__

ROOT = Path(__file__).parent.parent


def test_the_library_never_imports_the_dashboard():
    forbidden = re.compile(r"^\s*(from|import) (dash|flask|components|usm_dashboard)", re.MULTILINE)
    assert not [p for p in (ROOT / "usm_core").rglob("*.py") if forbidden.search(p.read_text())]


def test_no_import_goes_round_in_a_circle():
    """Imports inside functions count too."""
    paths = [path for top in ("usm_core", "components") for path in (ROOT / top).rglob("*.py")]
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in paths
    }

    def imported_by(path):
        package = ".".join(path.parent.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                source = resolve_name("." * node.level + (node.module or ""), package)
                for alias in node.names:
                    yield part if (part := f"{source}.{alias.name}") in modules else source

    needs = {name: set(imported_by(path)) & set(modules) for name, path in modules.items()}
    assert "usm_core.scenario.parameters" in needs["usm_core.scenario.scenario"]
    # This raises CycleError, which lists the circle.
    assert set(TopologicalSorter(needs).static_order()) == set(modules)


def test_the_pins_leave_nothing_out():
    # The Makefile and the Dockerfile install them without resolving anything.
    def applying(lines):
        wanted = map(Requirement, lines)
        return [r for r in wanted if not r.marker or r.marker.evaluate({"extra": ""})]

    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pins = applying(line for line in lines if line and not line.startswith("#"))
    versions = {canonicalize_name(pin.name): str(pin.specifier).lstrip("=") for pin in pins}
    direct = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    for needed in applying(
        [*direct, *(line for name in versions for line in requires(name) or [])]
    ):
        # Dash asks for setuptools, but never imports it.
        if needed.name != "setuptools":
            assert versions[canonicalize_name(needed.name)] in needed.specifier, needed


def test_the_citation_is_of_this_release():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["version"] == __version__


def test_compose_passes_on_every_setting_and_no_privilege():
    [service] = yaml.safe_load((ROOT / "compose.yaml").read_text())["services"].values()
    variables = set(map(config.variable, config.Config.model_fields))
    assert set(service["environment"]) == variables - {"USM_HOST", "USM_OPEN"}
    assert all(text.startswith(f"${{{name}:") for name, text in service["environment"].items())
    assert (service["read_only"], service["cap_drop"]) == (True, ["ALL"])


def test_a_busy_port_is_explained(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert command.main(["--port", str(busy.getsockname()[1])]) == 2
    assert "Address already in use" in capsys.readouterr().err
