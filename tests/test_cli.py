import errno
import io
import json
import signal
import subprocess
import sys

import pandas as pd
import pytest

import usm_core
from components.server.warming import load_kernels
from usm_core import Scenario, __version__, simulate
from usm_core.cli import main
from usm_core.networks import families

USM = [sys.executable, "-m", "usm_core"]


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    """Otherwise a first run is long enough to show its progress bar."""
    load_kernels()


@pytest.fixture
def usm(capsys):
    def run(*arguments):
        return main([str(argument) for argument in arguments]), *capsys.readouterr()

    return run


def test_run_prints_the_library_s_numbers(usm):
    command = "run --network star --N 20 --T 1e2 --seed 5 --record classes"
    status, out, err = usm(*command.split())
    expected = simulate(Scenario(network="star", N=20, T=100, seed=5), record="classes").to_frame()
    assert (status, err) == (0, "")
    table = pd.read_csv(io.StringIO(out))
    pd.testing.assert_frame_equal(table, expected, check_exact=True)


def test_a_drawn_seed_is_reported(usm):
    _, out, err = usm("run", "--T", 50, "--x0", 0.5)
    assert (
        usm("run", "--T", 50, "--x0", 0.5, "--seed", err.split("--seed ")[1].split()[0])[1] == out
    )


def test_flags_override_a_file(usm, tmp_path):
    Scenario(N=20, T=30, seed=1).save(tmp_path / "s.json")
    changes = ["--network", "star", "--M", "[[0.9,0.2],[0.1,0.8]]"]
    assert usm("run", tmp_path / "s.json", *changes, "--out", tmp_path / "a.csv") == (0, "", "")
    assert usm("run", tmp_path / "s.json", "--network", "ring")[0] == 0
    direct = usm("run", "--N", 20, "--T", 30, "--seed", 1, *changes)[1]
    assert (tmp_path / "a.csv").read_text() == direct
    assert usm("run", tmp_path / "a.csv.scenario.json")[1] == direct
    assert json.loads((tmp_path / "a.csv.scenario.json").read_text())["release"] == __version__


def test_a_network_file(usm, tmp_path):
    path = tmp_path / "ties.csv"
    path.write_text("who,whom\n=Ann,Bo\nBo,Cy\nCy,Cy\nDee,Dee\n")
    status, _, err = usm("network", path)
    assert status == 2
    assert "Line 1" in err
    report = json.loads(usm("network", path, "--header", "yes", "--json")[1])
    assert [report[key] for key in ("nodes", "edges", "isolated", "components")] == [3, 2, 1, 1]
    _, out, err = usm("run", "--network", path, "--header", "yes", "--record", "agents", "--T", 0)
    assert [line.split(",")[2] for line in out.splitlines()] == ["unit", "'=Ann", "Bo", "Cy"]
    assert "Self-loops removed: 2." in err


def test_theory_as_json(usm):
    report = json.loads(usm("theory", "--N", 100, "--json")[1])
    assert report["regime"] == "bell-shaped"
    assert (report["r"], report["alpha"]) == pytest.approx((5e-4, 4.016), rel=1e-4)
    assert report["q_star"] == pytest.approx(2.498e-4, rel=1e-3)
    star = json.loads(usm("theory", "--network", "star", "--h", 0.1, "--json")[1])["exact"]
    assert (star["mean"], star["variance"]) == pytest.approx((0.5, 0.128080444))
    assert star["q_star"] == pytest.approx(0.00208563193)
    assert (
        star["classes"]["k=9"]
        == star["agents"]["0"]
        == pytest.approx({"mean": 0.5, "variance": 0.146480159})
    )
    large = json.loads(usm("theory", "--N", 5000, "--json")[1])
    assert (large["exact"], large["regime"]) == (None, "bell-shaped")
    assert "up to 2,000 speakers" in large["notes"][0]
    assert json.loads(usm("theory", "--q", 0.5, "--json")[1])["alpha"] is None


def test_theory_builds_no_large_regular_network(usm, monkeypatch):
    monkeypatch.setattr(families, "_build", lambda *_: pytest.fail("it was built"))
    report = json.loads(usm("theory", "--N", 10**6, "--json")[1])
    assert report["relaxation_time"] == pytest.approx(1 / (2 * 0.001 * 3 * 0.1))


def test_theory_sees_that_a_large_network_of_circles_is_divided(usm):
    assert "parts that never meet" in usm("theory", "--N", 5000, "--k", 2, "--seed", 2)[1]


def test_a_warning_is_one_line_on_standard_error(usm):
    status, _, err = usm("run", "--engine", "weak-noise", "--order", "bs", "--T", 0, "--seed", 1)
    assert (status, err.count("\n")) == (0, 1)
    assert "ill-posed" in err


def test_theory_in_words(usm):
    assert usm("theory")[1].startswith("Conventions emerge")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run --N 11", "N is 11"),
        ("run --q -1", "q must be a number from 0 to 1, but is -1"),
        ("run --h half", "but is 'half'"),
        ("run --M [[1,0],[0,1]", "M must be a square matrix"),
        ("run --every 0", "every must be"),
        ("run --bogus 1", "--bogus"),
        ("run --lamda 1", "(did you mean --lam?). See 'usm run --help'"),
        ("run ties.csv", "Put --network before a network file"),
        ("run absent.json", "Cannot read absent.json"),
        ("run --out absent/a.csv", "Cannot write absent/a.csv"),
        ("theory --network tree", "but is 'tree'"),
        ("reproduce 10 --out absent", "There is no figure '10'"),
        ("run --engine shmf --selection 0.1", "does not cover selection"),
        ("theory --prestige 2", "everyone here has 3 ties"),
        ("sweep --vary q --out absent", "--vary takes each parameter once"),
        ("sweep --vary N=10,11 --out absent", "In the cell N = 11"),
        ("run --network absent.csv", "Cannot read absent.csv"),
        ("run --sheet 1", "is for reading a file"),
        ("", "required"),
    ],
)
def test_bad_input_exits_2_with_one_message(usm, arguments, message):
    status, out, err = usm(*arguments.split())
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_ctrl_c_stops_a_long_run_and_keeps_the_old_file(tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("earlier results")
    command = ["run", "--T", "1e12", "--replicas", "2", "--seed", "1"]
    script = "import runpy, usm_core.cli.progress as bar; bar.LOG_SECONDS = 0.05; "
    script += "runpy.run_module('usm_core', run_name='__main__')"
    with subprocess.Popen(
        [sys.executable, "-c", script, *command, "--out", out],
        stderr=subprocess.PIPE,
        # A test runner started in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert b"Simulating" in process.stderr.read(20)
            process.send_signal(signal.SIGINT)
            err = process.communicate(timeout=60)[1].decode()
        finally:
            process.kill()
    assert process.returncode == 130
    assert "Interrupted" in err
    assert "Traceback" not in err
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier results"]


def test_a_closed_pipe_is_no_error():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*USM, "run", "--every", "1", "--seed", "1"], **pipes) as process:
        assert process.stdout.readline() == b"replica,t,unit,x1,x2\n"
        process.stdout.close()
        assert b"Error" not in process.stderr.read()


def test_a_full_disk_is_one_message(usm, monkeypatch):
    class Full(io.StringIO):
        def write(self, text):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(sys, "stdout", Full())
    status, _, err = usm("run", "--T", 0, "--seed", 1)
    assert (status, err.count("\n")) == (1, 1)
    assert "No space left" in err


HELP = """
import contextlib, io, sys
from usm_core.cli import COMMANDS, main
for commands in [[]], [[command] for command in COMMANDS]:
    for command in commands:
        with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
            main([*command, "--help"])
    print(*{name.split(".")[0] for name in sys.modules})
"""


def test_help_loads_no_heavy_package():
    overview, every = subprocess.check_output([sys.executable, "-c", HELP], text=True).splitlines()
    assert not {"numpy", "pydantic"} & set(overview.split())
    assert not {"numba", "pandas", "scipy", "networkx", "plotly", "dash"} & set(every.split())


def test_every_public_name_loads():
    assert all(getattr(usm_core, name) for name in usm_core.__all__)
    assert set(usm_core.__all__) <= set(dir(usm_core))
