"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

F = TypeVar("F", bound=Callable[..., Any])


def kernel(function: F) -> F:
    """Compile a function that Python calls.

    It releases the GIL and runs on ordinary threads, since Numba's own pool can abort under a
    threaded server. There is no fastmath: every machine must round alike.
    """
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, njit(cache=True, **options)(function))
    except RuntimeError:
        # Numba found no folder in which to keep the machine code.
        return cast(F, njit(**options)(function))


def inline(function: F) -> F:
    """Compile a helper into its callers, so that their constants reach it.

    It cannot allocate, and in return counts no references to its arrays: those atomic operations
    would cost several times as much as an interaction.
    """
    return cast(F, njit(forceinline=True, error_model="numpy", _nrt=False)(function))


def as_python(helper: F) -> F:
    """The uncompiled helper, for a few calls that are not worth compiling it for."""
    return cast(F, getattr(helper, "py_func", helper))
