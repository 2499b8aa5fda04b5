"""Keeps the results of the figures' tasks on disk, for other workers and for the next start.

A folder's name says exactly which code computed what it holds. Any failure counts as a miss,
since a task can always be run.
"""

import os
import shutil
from contextlib import suppress
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path
from uuid import uuid4

import numpy as np

import usm_core
from usm_core.support.arrays import Floats

#: Releases that share a cache, as during an upgrade, leave each other's folders alone.
MOST_FOLDERS = 3
_LIBRARY = Path(usm_core.__file__).parent


class Shelf:
    """With no folder, it keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder

    def load(self, name: str, shape: tuple[int, ...]) -> Floats | None:
        if self.folder:
            with suppress(OSError, ValueError):
                checksum, _, data = (self.folder / name).read_bytes().partition(b"\n")
                if checksum == _checksum(name, data):
                    return np.frombuffer(data, "<f8").reshape(shape)
        return None

    def save(self, name: str, numbers: Floats) -> None:
        if not self.folder:
            return
        data, draft = numbers.astype("<f8").tobytes(), self.folder / f"{name}.{uuid4().hex}"
        with suppress(OSError):
            try:
                draft.write_bytes(_checksum(name, data) + b"\n" + data)
                draft.replace(self.folder / name)
            finally:
                draft.unlink(missing_ok=True)


def origin(library: Path = _LIBRARY) -> str | None:
    """A digest of all that the numbers depend on, or None if the sources cannot be read."""
    with suppress(OSError, ImportError):
        if sources := [path.read_bytes() for path in sorted(library.rglob("*.py"))]:
            releases = [usm_core.__version__, *map(version, ("numpy", "scipy", "numba"))]
            return sha256(repr((releases, sources)).encode()).hexdigest()[:24]
    return None


_ORIGIN_AT_IMPORT = origin()


def open_shelf() -> Shelf:
    """In the first place that can be written, of those where Numba would keep the kernels."""
    # If the sources were edited while this process ran, its code may be of either version.
    if not _ORIGIN_AT_IMPORT or origin() != _ORIGIN_AT_IMPORT:
        return Shelf(None)
    for place in _places():
        folder = place / "usm-paper" / _ORIGIN_AT_IMPORT
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                _remove_oldest(folder)
                return Shelf(folder)
    return Shelf(None)


def _places() -> list[Path]:
    own = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    places = [os.environ.get("NUMBA_CACHE_DIR"), _LIBRARY / "__pycache__"]
    # For a user without a home, the ~ stays.
    return [Path(place) for place in [*places, own if own[0] != "~" else None] if place]


def _remove_oldest(kept: Path) -> None:
    with suppress(OSError):
        others = sorted(set(kept.parent.iterdir()) - {kept}, key=lambda path: -path.stat().st_mtime)
        for folder in others[MOST_FOLDERS - 1 :]:
            shutil.rmtree(folder)


def _checksum(name: str, data: bytes) -> bytes:
    return sha256(name.encode() + data).hexdigest().encode()
