"""Install the project outside the checkout, and check that both commands do their job there."""

import argparse
import csv
import json
import os
import shutil
import sys
import sysconfig
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from .checking import COMPILED, LOADED, ROOT, TRACE_KERNELS, check, run, serving, visit
from .processes import free_port, wait_until

#: Where each folder of the checkout belongs in an installation.
FOLDERS = {"usm_core": "usm_core", "components": "usm_dashboard", "assets": "usm_dashboard/assets"}
BUILD_FILES = ("pyproject.toml", "README.md", "LICENSE")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.check_install", description=__doc__)
    parser.add_argument(
        "source", choices=("wheel", "git"), help="a wheel of the working tree, or the last commit"
    )
    parser.add_argument(
        "--reuse",
        action="store_true",
        help="borrow this Python's packages and the checkout's compiled kernels, to be quick",
    )
    options = parser.parse_args()
    with TemporaryDirectory(prefix="usm-install-") as name:
        work = Path(name).resolve()
        source = build_wheel(work) if options.source == "wheel" else f"git+{ROOT.as_uri()}"
        packages = install(source, work / "venv", options.reuse)
        check_files(packages)
        if options.reuse:
            borrow(packages)
        check_commands(work, packages)


def build_wheel(work: Path) -> str:
    # In the checkout, files left in build/ by an earlier build would end up in the wheel.
    copy = work / "source"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in BUILD_FILES:
        shutil.copy(ROOT / name, copy)
    run([sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", work, copy])
    shutil.rmtree(copy)
    return str(next(work.glob("*.whl")))


def install(source: str, folder: Path, reuse: bool) -> Path:
    """Make an environment, install the project in it, and return its site-packages."""
    venv.create(folder, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", str(folder / "bin" / "python")]
    run([*pip, "install", *(["--no-deps"] if reuse else []), source])
    return next(folder.glob("lib/python*/site-packages"))


def check_files(packages: Path) -> None:
    record = next(packages.glob("usm_explorer-*.dist-info")) / "RECORD"
    names = {row[0].split("/")[0] for row in csv.reader(record.read_text().splitlines())}
    names -= {"..", record.parent.name}
    check(names == {"usm_core", "usm_dashboard"}, "It installs two top-level names.", names)
    shipped = {
        path: packages / target / path.relative_to(ROOT / folder)
        for folder, target in FOLDERS.items()
        for path in (ROOT / folder).rglob("[!.]*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    differing = [
        str(path.relative_to(ROOT))
        for path, copy in shipped.items()
        if not copy.is_file() or copy.read_bytes() != path.read_bytes()
    ]
    check(not differing, f"All {len(shipped)} files are as the checkout has them.", differing)


def borrow(packages: Path) -> None:
    # A folder named in a .pth file comes last, and its own .pth files are not read. So the editable
    # installation of the checkout, which lives in one of those, stays out of reach.
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    # The sources have just been shown to be the same, so the machine code is too.
    for path in (ROOT / "usm_core").rglob("*.nbc"):
        copy = packages / path.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(path, copy)


def check_commands(work: Path, packages: Path) -> None:
    commands, desk = work / "venv" / "bin", work / "desk"
    desk.mkdir()
    environment = TRACE_KERNELS | {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("USM_", "NUMBA_", "PYTHONPATH"))
    }

    def call(line: str) -> str:
        program, *arguments = line.split()
        return run([commands / program, *arguments], cwd=desk, env=environment)

    found = call("python -c print(__import__('usm_core').__file__)").strip()
    check(Path(found).is_relative_to(packages), "The installed copy is the one in use.", found)

    port = free_port()
    dashboard: list[str | Path] = [commands / "usm-dashboard", "--port", str(port)]
    with serving(dashboard, port, work / "server.log", cwd=desk, env=environment) as server:
        visit(server)
        wait_until(lambda: server.times_said("Compiling the k") == server.times_said("All kernels"))
        print(f"        The first start compiled {server.times_said(COMPILED)} kernels.")
        server.process.terminate()
        check(server.process.wait() == 0, "SIGTERM stops the dashboard with status 0.")

    (desk / "ties.txt").write_text("Ann Bo\nBo Cy\nCy Ann\nCy Di\n")
    said = call("usm run --network ties.txt --T 100 --seed 1 --record agents --out run.csv")
    rows = list(csv.DictReader((desk / "run.csv").read_text().splitlines()))
    last = [row["unit"] for row in rows if row["t"] == "100"]
    check(last == ["Ann", "Bo", "Cy", "Di"], "usm run simulates a network from a file.", last)
    check(json.loads(call("usm network ties.txt --json"))["edges"] == 4, "usm network reads it.")
    regime = json.loads(call("usm theory --N 100 --json"))["regime"]
    check(regime == "bell-shaped", "usm theory gives the paper's regime.", regime)
    said += call("usm sweep --vary q=0.001,0.01 --T 100 --seed 1 --out sweep")
    cells = (desk / "sweep" / "results.csv").read_text().splitlines()[1:]
    check(len(cells) == 2, "usm sweep writes its cells.", cells)
    said += call("usm reproduce reduction --out figures")
    page = (desk / "figures" / "reduction.html").read_text("utf-8")
    check("Disagrees" in page, "usm reproduce writes a figure with its findings.")
    check(LOADED in said and COMPILED not in said, "Later processes compile no kernel.", said)


if __name__ == "__main__":
    main()
