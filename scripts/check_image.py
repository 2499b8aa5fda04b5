"""Build the Dockerfile with buildah, run the image, and check it against docs/host/deployment.md.

It needs root, buildah and debootstrap on Debian, but no container engine and no image registry.
"""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from .checking import (
    COMPILED,
    LESSONS,
    ROOT,
    TRACE_KERNELS,
    Server,
    check,
    run,
    serving,
    visit,
)
from .processes import PATIENCE, free_port

BASE, IMAGE = "localhost/usm-base", "localhost/usm-explorer"
#: buildah fills these itself.
NOT_THE_IMAGE_S = ("dev", "proc", "run", "sys")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.check_image", description=__doc__)
    parser.add_argument(
        "--work", type=Path, metavar="DIR", help="keep the base here, and use it again next time"
    )
    options = parser.parse_args()
    if os.geteuid() or not all(map(shutil.which, ("buildah", "debootstrap"))):
        sys.exit("This needs root, and Debian's packages buildah and debootstrap.")
    os.environ["BUILDAH_ISOLATION"] = "chroot"
    with (
        TemporaryDirectory(prefix="usm-image-") as temporary,
        TemporaryDirectory(prefix="usm-image-", dir="/dev/shm") as memory,
    ):
        work = (options.work or Path(temporary)).resolve()
        work.mkdir(parents=True, exist_ok=True)
        # A store of its own leaves the machine's images alone.
        store = [f"--root={work}/store", f"--runroot={work}/run", "--storage-driver=vfs"]
        buildah = ["buildah", *store]
        if BASE not in run([*buildah, "images"]):
            make_base(buildah, work)
        build(buildah, work)
        try:
            container = Container(buildah, Path(temporary), Path(memory))
            check_contents(container, work)
            check_serving(container)
            check_another_cpu(container)
        finally:
            run([*buildah, "rm", "--all"])
            run([*buildah, "rmi", IMAGE])


def make_base(buildah: list[str], work: Path) -> None:
    """Debian 12 with its Python 3.11, from the mirror that this machine's apt uses."""
    print("        Making a base image.", flush=True)
    mirrors = run(["apt-get", "indextargets", "--format", "$(REPO_URI)"]).split()
    mirror = next((uri for uri in mirrors if "security" not in uri), None)
    if not mirror:
        sys.exit("apt knows no mirror. Run apt-get update first.")
    base, packages = work / "base", "--include=python3,python3-venv"
    run(["debootstrap", "--variant=minbase", packages, "bookworm", base, mirror])
    for archive in (base / "var/cache/apt/archives").glob("*.deb"):
        archive.unlink()
    (base / "etc/pip.conf").write_text("[global]\nno-index = true\nfind-links = /wheels\n")
    empty = run([*buildah, "from", "scratch"]).strip()
    run([*buildah, "add", empty, base, "/"])
    run([*buildah, "commit", "--rm", "--format=docker", empty, BASE])


def build(buildah: list[str], work: Path) -> None:
    print("        Building the image.", flush=True)
    # This machine's pip knows how to reach an index from here, and the base's does not.
    download = [sys.executable, "-m", "pip", "download", "--no-deps", f"--dest={work}/wheels"]
    target = ["--python-version=3.11", "--only-binary=:all:"]
    run([*download, *target, "-r", ROOT / "requirements.txt", "setuptools>=77"])
    options = ["--pull-never", "--format=docker", f"--volume={work}/wheels:/wheels:ro"]
    run([*buildah, "build", *options, f"--build-arg=BASE_IMAGE={BASE}", f"--tag={IMAGE}", ROOT])


class Container:
    """The image, run as an engine would run it: by its own entry point, user and environment."""

    def __init__(self, buildah: list[str], folder: Path, memory: Path) -> None:
        self.buildah, self.folder = buildah, folder
        inspected = json.loads(run([*buildah, "inspect", "--type=image", IMAGE]))
        self.config: dict[str, Any] = inspected["Docker"]["config"]
        self.name = run([*buildah, "from", "--pull-never", IMAGE]).strip()
        self.root = Path(run([*buildah, "mount", self.name]).strip())
        self.memory, self.lessons = memory, folder / "lessons"
        self.lessons.mkdir()
        self.memory.chmod(0o1777)
        # A chroot shares this machine's /dev/shm, so what the image keeps there gets a folder.
        self.variables = {
            name: value.replace("/dev/shm", str(memory))
            for name, _, value in (entry.partition("=") for entry in self.config["Env"])
            if value.startswith("/dev/shm")
        }
        # buildah has no --read-only, and itself writes to the top of the root. So each folder
        # there is mounted read-only over itself, and the top is closed by belonging to root.
        self.read_only = [
            f"--volume={path}:/{path.name}:ro"
            for path in self.root.iterdir()
            if path.is_dir() and not path.is_symlink() and path.name not in NOT_THE_IMAGE_S
        ]
        trial = subprocess.run(self.command(["true"]), capture_output=True, text=True)
        if trial.returncode:
            print(f"SKIPPED The read-only mounts failed: {trial.stderr.strip()}")
            self.read_only = []

    def clear_memory(self) -> None:
        for folder in self.memory.iterdir():
            shutil.rmtree(folder)

    def command(self, arguments: list[str], **variables: str) -> list[str]:
        options = [
            "--cap-drop=all",
            "--no-hosts",
            f"--volume={self.lessons}:/lessons:ro",
            *(f"--env={name}={value}" for name, value in (self.variables | variables).items()),
        ]
        return [*self.buildah, "run", *self.read_only, *options, self.name, "--", *arguments]

    def health(self, **variables: str) -> int:
        command = self.command(self.config["Healthcheck"]["Test"][1:], **variables)
        return subprocess.run(command, capture_output=True).returncode

    @contextmanager
    def serving(self, port_variable: str, **variables: str) -> Iterator[Server]:
        self.clear_memory()
        port, start = free_port(), self.config["Entrypoint"] + self.config["Cmd"]
        # The container shares this machine's network, so it must keep to loopback.
        variables |= TRACE_KERNELS | {"USM_HOST": "127.0.0.1", port_variable: str(port)}
        announced = ["sh", "-c", 'echo "process $$"; exec "$@"', "sh", *start]
        with serving(self.command(announced, **variables), port, self.folder / "log") as server:
            # buildah answers SIGTERM by killing its child, so the signal goes to the server itself.
            process = int(re.findall(r"^process (\d+)$", server.log.read_text(), re.MULTILINE)[0])
            try:
                yield server
            finally:
                with suppress(ProcessLookupError):
                    os.kill(process, signal.SIGTERM)
                status = server.process.wait(PATIENCE)
            clean = status == 0 and not server.times_said("Traceback")
            check(clean, "SIGTERM stops it with status 0.", server.log.read_text())


def check_contents(container: Container, work: Path) -> None:
    whole, base, ours = (
        int(run(["du", "--summarize", "--bytes", path]).split()[0]) // 10**6
        for path in (container.root, work / "base", container.root / "opt/usm")
    )
    print(f"        It unpacks to {whole} MB: {base} MB of base, and {ours} MB in /opt/usm.")
    user = run(container.command(["id", "-u"])).strip()
    check(user != "0", f"It runs as user {user}, not as root.")
    if container.read_only:
        probe = "find / /* -maxdepth 0 -type d -writable; touch /tmp/probe 2>&1 || true"
        said = run(container.command(["sh", "-c", probe])).splitlines()
        closed = len(said) == 1 and "Read-only file system" in said[0]
        check(closed, "Its file system is read-only for what follows.", said)
    usm = [*container.config["Entrypoint"], "usm"]
    rows = run(container.command([*usm, "run", "--T=2", "--seed=1"])).splitlines()
    check(rows[0] == "replica,t,unit,x1,x2" and len(rows) == 4, "usm run works in it.", rows)
    # Between them these import every part of SciPy, pandas and NetworkX that the product uses.
    figures = ["reduction", "ill-posed", f"--out={container.memory}/figures"]
    run(container.command([*usm, "reproduce", *figures]))
    run(container.command([*usm, "theory", "--network=karate", "--classes=community"]))
    check(len(list(container.memory.glob("figures/*"))) == 6, "So does usm reproduce.")
    example = next(container.root.glob("opt/usm/lib/*/*/usm_core/fitting/examples/dont.csv"))
    verdict = run(container.command([*usm, "fit", f"/{example.relative_to(container.root)}"]))
    check("selection" in verdict, "So does usm fit.", verdict)
    levels = (container.root / "opt/usm/kernels").iterdir()
    counts = {level.name: len(list(level.rglob("*.nbc"))) for level in levels}
    check(len(set(counts.values())) == 1, f"Each level of CPU has every kernel: {counts}")


def check_serving(container: Container) -> None:
    started = container.folder / "started"
    started.touch()
    with container.serving("PORT", USM_WORKERS="", USM_PREFIX="") as server:
        check(not server.times_said(COMPILED), "It starts with the kernels that were built in.")
        visit(server)
        port = str(server.port)
        check(container.health(PORT=port) == 0, "The health check passes on PORT.")
    check(container.health(PORT=port) == 1, "It fails once the server is gone.")
    written = run(["find", container.root, "-type", "f", "-newer", started])
    check(not written, "Nothing was written outside /dev/shm.", written)


def check_another_cpu(container: Container) -> None:
    print("        Starting as if on another CPU, under a prefix, with own lessons.", flush=True)
    shutil.copy(min(LESSONS.glob("*.md")), container.lessons)
    settings = {"NUMBA_CPU_NAME": "generic", "USM_PREFIX": "/usm", "USM_LESSONS": "/lessons"}
    with container.serving("USM_PORT", **settings) as server:
        visit(server, "/usm", container.lessons)
        check(not server.times_said(COMPILED), "It has kernels for that CPU too.")
        healthy = container.health(USM_PORT=str(server.port), USM_PREFIX="/usm") == 0
        check(healthy, "The health check passes under a prefix.")
        used = sum(path.stat().st_size for path in container.memory.rglob("*")) / 2**20
        check(used < 32, f"It needs {used:.0f} MiB of /dev/shm, where Docker gives 64.")


if __name__ == "__main__":
    main()
