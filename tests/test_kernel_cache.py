"""The cache of machine code never runs old code, and never stops a run."""

import errno
import importlib.util
import os
import sys
from contextlib import contextmanager
from pathlib import Path

import llvmlite
import numba
import numpy as np
import pytest

from usm_core.support import kernel_cache

SOURCE = """
from usm_core.support.jit import kernel

FACTOR = {}

@kernel
def scale(x):
    return FACTOR * x
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return tmp_path / "__pycache__"


@pytest.fixture
def define(folder, monkeypatch):
    """Writes a kernel's file and imports it afresh, as a new process would."""

    def scale_by(factor):
        path = folder.parent / "scaling.py"
        path.write_text(SOURCE.format(factor))
        spec = importlib.util.spec_from_file_location("scaling", path)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "scaling", module)
        spec.loader.exec_module(module)
        return module.scale

    return scale_by


def outcome(scale, x=10):
    return scale(x), "loaded" if scale.stats.cache_hits else "compiled"


@contextmanager
def nearly_full_disk():
    """It has room for an index of Numba's, but not for machine code."""
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (3000, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def test_a_kernel_is_compiled_once_for_each_source_and_type(define):
    assert outcome(define(2)) == (20, "compiled")
    assert outcome(define(2)) == (20, "loaded")
    assert outcome(define(2), 0.25) == (0.5, "compiled")
    assert outcome(define(3)) == (30, "compiled")


def test_an_edited_kernel_gives_its_own_numbers_after_a_failed_write(define, folder):
    define(2)(10)
    before, edited = set(folder.iterdir()), define(3)
    with nearly_full_disk():
        assert edited(10) == 30
    assert set(folder.iterdir()) == before
    assert outcome(define(3)) == (30, "compiled")
    assert outcome(define(3)) == (30, "loaded")


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:900] + bytes([data[900] ^ 1]) + data[901:],
    ],
    ids=["empty", "truncated", "one bit"],
)
def test_a_damaged_file_is_replaced(define, folder, damage):
    define(2)(10)
    [path] = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert outcome(define(2)) == (20, "compiled")
    assert outcome(define(2)) == (20, "loaded")


def test_a_file_that_can_be_neither_read_nor_replaced_is_a_miss(define, folder):
    define(2)(10)
    [path] = folder.iterdir()
    path.unlink()
    path.mkdir()
    assert outcome(define(2)) == (20, "compiled")
    assert list(folder.iterdir()) == [path]


def test_a_read_only_disk_is_a_miss(define, monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(errno.EROFS, "Read-only file system")

    defined_earlier = define(2)
    monkeypatch.setattr(os, "makedirs", refuse)
    assert outcome(defined_earlier) == outcome(define(2)) == (20, "compiled")


@pytest.mark.parametrize("library", [llvmlite, np, numba])
def test_another_version_of_a_library_compiles_afresh(define, monkeypatch, library):
    define(2)(10)
    monkeypatch.setattr(library, "__version__", "999.0.0")
    assert outcome(define(2)) == (20, "compiled")


def test_another_cpu_compiles_afresh(define, monkeypatch):
    (scale := define(2))(10)
    monkeypatch.setattr(type(scale.targetctx.codegen()), "_get_host_cpu_name", lambda _: "other")
    assert outcome(define(2)) == (20, "compiled")


def test_an_edited_helper_compiles_afresh(define, folder, monkeypatch):
    helper = Path(kernel_cache.__file__).parents[1] / "engines" / "kernels" / "speech.py"
    assert helper.read_bytes() in kernel_cache._shared_sources()
    define(2)(10)

    monkeypatch.setattr(kernel_cache, "_shared_sources", lambda: b"edited")
    assert outcome(define(2)) == (20, "compiled")
    assert len(list(folder.iterdir())) == 1, "a process that saw both versions keeps nothing"

    monkeypatch.setattr(kernel_cache, "_SOURCES_AT_IMPORT", b"edited")
    assert [outcome(define(2))[1] for _ in range(2)] == ["compiled", "loaded"]


def test_the_oldest_files_make_way(define, folder, monkeypatch):
    monkeypatch.setattr(kernel_cache, "MOST_FILES", 2)
    folder.mkdir()
    names = ["module.pyc", "gone.run-7.py311.nbi", "a.run-0.nbc.partial", "a.run-1.nbc"]
    for second, name in enumerate(names):
        (folder / name).touch()
        os.utime(folder / name, (second, second))
    define(2)(10)
    assert {path.name for path in folder.glob("[!s]*")} == {"module.pyc", "a.run-1.nbc"}
    assert outcome(define(2)) == (20, "loaded")
