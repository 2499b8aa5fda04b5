"""Each example runs, and shows what it says that it shows."""

import io
import json
import re
import runpy
import sys
from pathlib import Path

import pandas as pd
import pytest

EXAMPLES = Path(__file__).parent.parent / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def output_of(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return capsys.readouterr().out

    return output_of


def numbers(pattern, text):
    return [float(found) for found in re.findall(pattern.replace("#", r"(\d[\d.e-]*\d|\d)"), text)]


def test_every_example_is_tested_and_documented():
    tests = Path(__file__).read_text("utf-8")
    page = (EXAMPLES.parent / "docs" / "research" / "python.md").read_text("utf-8")
    for path in [*EXAMPLES.glob("*.py"), *EXAMPLES.glob("*.ipynb")]:
        assert f'"{path.name}"' in tests
        assert f"examples/{path.name}" in page


def test_conventions(run):
    said = run("conventions.py")
    assert re.findall(r"\w+-shaped", said) == ["U-shaped", "bell-shaped"]
    among_ten, among_a_hundred = numbers("#% of the time", said)
    # At q* itself the share would be 20 %.
    assert among_ten > 20 > among_a_hundred
    assert len(list(Path().glob("conventions-*.html"))) == 2


def test_own_network(run):
    said = run("own_network.py")
    q_stars = numbers("(?:q\\* at|exactly) #", said)
    assert len(q_stars) == 4
    assert q_stars == sorted(q_stars, reverse=True)
    assert "Medici" in set(pd.read_csv("speakers.csv")["unit"])

    Path("ties.txt").write_text("Ann Bo\nBo Cy\nCy Di\n")
    assert run("own_network.py", "ties.txt").startswith("4 speakers")


def test_s_curve(run):
    start, end, gap = numbers("(?:from|to|than) #", run("s_curve.py"))
    assert start == 0.05
    assert end > 0.95
    assert gap < 0.06
    assert "closed form" in Path("s-curve.html").read_text("utf-8")


def test_mechanisms(run):
    table = pd.read_csv(io.StringIO(run("mechanisms.py")), sep=r"\s+")
    assert set(table.index[table["convention"] > 0.6]) == {
        "regularisation",
        "selection",
        "momentum",
    }
    assert set(table.index[table["switches"] > 0]) == {"selection", "momentum"}
    assert table["switches"]["momentum"] > table["switches"]["selection"] == 1
    assert set(table.index[table["gap"] > 0.3]) == {"preferences"}


def test_sweep(run):
    table = pd.read_csv(io.StringIO(run("sweep.py")), sep=r"\s+")
    assert len(table) == 4
    assert all(abs(table["variance"] - table["exact"]) < 4 * table["variance_error"])


def test_the_notebook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((EXAMPLES / "tour.ipynb").read_text("utf-8"))["cells"]
    names = {}
    for cell in cells:
        if cell["cell_type"] == "code":
            assert (cell["outputs"], cell["execution_count"]) == ([], None), "clear the outputs"
            exec(compile("".join(cell["source"]), cell["id"], "exec"), names)
    variances = names["variances"]
    # 1,000 runs give a variance to 4 %.
    assert variances["simulated"] == pytest.approx(variances["exact"], rel=0.16)
    assert variances["mean field"] > 1.5 * variances["exact"]
