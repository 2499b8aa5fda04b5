"""Compiles the kernels for each level of CPU that container_entry.sh can choose, into FOLDER/LEVEL.

python container_kernels.py FOLDER

The builder's own CPU may be unable to run the higher levels. So only the lowest is run, and it
notes the types for which the others are compiled.
"""

import os
import pickle
import platform
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

LEVELS = ["generic", *(["x86-64-v3", "x86-64-v4"] if platform.machine() == "x86_64" else [])]


def run_and_note(notes: Path) -> None:
    from usm_core.support import jit

    load_kernels = import_module("usm_dashboard.server.warming").load_kernels
    load_kernels()
    # Wide vectors bring other kernels into use.
    jit.has_wide_vectors = lambda: True  # type: ignore[assignment]
    load_kernels()
    found = [(each.__module__, each.__name__, each.signatures) for each in jit.KERNELS]
    notes.write_bytes(pickle.dumps(found))


def compile_as_noted(notes: Path) -> None:
    for module, name, signatures in pickle.loads(notes.read_bytes()):
        for signature in signatures:
            getattr(import_module(module), name).compile(signature)


def main(folder: str) -> None:
    with TemporaryDirectory() as temporary:

        def start(level: str) -> subprocess.Popen[bytes]:
            chosen = {"CPU_NAME": level, "CPU_FEATURES": "", "CACHE_DIR": f"{folder}/{level}"}
            variables = os.environ | {f"NUMBA_{name}": text for name, text in chosen.items()}
            return subprocess.Popen(
                [sys.executable, __file__, level, f"{temporary}/notes"], env=variables
            )

        if start(LEVELS[0]).wait() or any(each.wait() for each in [*map(start, LEVELS[1:])]):
            sys.exit("The kernels could not be compiled.")


if __name__ == "__main__":
    if len(sys.argv) == 2:
        main(sys.argv[1])
    else:
        (run_and_note if sys.argv[1] == LEVELS[0] else compile_as_noted)(Path(sys.argv[2]))
