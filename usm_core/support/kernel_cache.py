"""Keeps the kernels' machine code on disk.

Numba's own cache looks only at the kernel's file, so an upgrade could run old helpers. It also
writes an index before the data and reuses file names, so after a failed write the index points at
old code. Here there is no index: a file's name says exactly what it holds.
"""

import inspect
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any
from uuid import uuid4

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache, NullCache, _cache_log
from numba.core.serialize import dumps

#: Enough for a dozen Pythons or models of CPU that share one installation.
MOST_FILES = 250


class StillCompiling(Exception):
    """A kernel is not on disk yet, and another process is about to put it there."""


#: While this returns True, a kernel that is not on disk raises StillCompiling.
is_compiled_elsewhere: Callable[[], bool] = bool


def _shared_sources() -> bytes:
    here = Path(__file__)
    paths = [
        here,
        here.with_name("jit.py"),
        *sorted(here.parent.parent.glob("engines/kernels/*.py")),
    ]
    try:
        return b"".join(path.read_bytes() for path in paths)
    except OSError:
        return b""


_SOURCES_AT_IMPORT = _shared_sources()


def cache_for(function: Callable[..., Any]) -> Any:
    """The cache of a kernel that has just been defined, or one that keeps nothing."""
    # If the sources were edited while this process ran, its helpers may be of either version.
    if _SOURCES_AT_IMPORT and _shared_sources() == _SOURCES_AT_IMPORT:
        # Numba may find no folder that it can write to.
        with suppress(Exception):
            return _Cache(function)
    return NullCache()


class _Cache(FunctionCache):  # type: ignore[misc]
    """Any failure counts as a miss, since the kernel can always be compiled."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        source = Path(inspect.getfile(function))
        # A kernel may use the helpers beside it.
        own = sorted(source.parent.glob("*.py")) if source.parent.name == "kernels" else [source]
        sources = sha256(_SOURCES_AT_IMPORT + b"".join(map(Path.read_bytes, own))).hexdigest()
        versions = (sys.version_info, numba.__version__, llvmlite.__version__, np.__version__)
        self._cache_file = _Files(
            Path(self.cache_path), f"{source.stem}.{function.__name__}", (sources, versions)
        )

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            if found := super().load_overload(signature, context):
                return found
        if is_compiled_elsewhere():
            raise StillCompiling
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)


class _Files:
    """One file for each of Numba's keys, which hold the argument types and the CPU."""

    def __init__(self, folder: Path, name: str, origin: object) -> None:
        self.folder, self.name, self.origin = folder, name, origin

    def load(self, key: object) -> Any:
        path = self._path(key)
        checksum, _, data = path.read_bytes().partition(b"\n")
        # Damaged machine code would not raise an error: it would crash, or compute something else.
        if checksum != _checksum(path, data):
            return None
        _cache_log("[cache] data loaded from %r", str(path))
        return pickle.loads(data)

    def save(self, key: object, compiled: object) -> None:
        path, data = self._path(key), dumps(compiled)
        self._remove_oldest()
        partial = path.with_name(f"{path.name}.{uuid4().hex[:8]}")
        try:
            partial.write_bytes(_checksum(path, data) + b"\n" + data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
        _cache_log("[cache] data saved to %r", str(path))

    def flush(self) -> None:
        for path in self.folder.glob(f"{self.name}-*.nbc"):
            with suppress(OSError):
                path.unlink()

    def _path(self, key: object) -> Path:
        digest = sha256(repr((self.origin, key)).encode()).hexdigest()
        return self.folder / f"{self.name}-{digest[:24]}.nbc"

    def _remove_oldest(self) -> None:
        # The pattern takes in Numba's own files, and the partial ones of a process that was killed.
        # Another process may be removing them too.
        with suppress(OSError):
            paths = sorted(self.folder.glob("*.nb[ic]*"), key=lambda path: -path.stat().st_mtime)
            for path in paths[MOST_FILES - 1 :]:
                path.unlink()


def _checksum(path: Path, data: bytes) -> bytes:
    return sha256(path.name.encode() + data).hexdigest().encode()
