"""How kernels are compiled."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

from llvmlite.binding import Linkage
from numba import njit
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.registry import cpu_target
from numba.extending import register_jitable

from .kernel_cache import cache_for

F = TypeVar("F", bound=Callable[..., Any])

# There is no fastmath: every machine must round alike. Nothing calls a kernel through C.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
#: Numba's dispatcher for each kernel that has been defined.
KERNELS: list[Any] = []


@cache
def has_wide_vectors() -> bool:
    """Whether kernels are compiled for AVX-512, which holds eight words and can multiply them."""
    _, name, features = cpu_target.target_context.codegen().magic_tuple()
    return "+avx512dq" in features or (name == "x86-64-v4" and "-avx512dq" not in features)


def kernel(function: F) -> F:
    """Compile a function that Python calls.

    It releases the GIL and runs on ordinary threads, since Numba's own pool can abort under a
    threaded server.
    """
    compiled: Any = njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = cache_for(function)
    KERNELS.append(compiled)
    return cast(F, compiled)


def inline(function: F) -> F:
    """Compile a helper into its callers, so that their constants reach it."""
    return _helper(function, _InlineLibrary, forceinline=True)


def apart(function: F) -> F:
    """Compile a long helper once, to be called: copies of it would only slow compilation."""
    return _helper(function, _ApartLibrary, forceinline=False)


def _helper(function: F, library: type, forceinline: bool) -> F:
    """Kernels get the compiled function, and Python keeps the plain one.

    A helper cannot allocate, and in return counts no references to its arrays: those atomic
    operations would cost several times as much as an interaction.
    """

    class Pipeline(Compiler):  # type: ignore[misc]
        def define_pipelines(self) -> Any:
            self.state.library = library(self.state.targetctx.codegen(), function.__name__)
            return super().define_pipelines()

    options = {"_nrt": False, "forceinline": forceinline, "pipeline_class": Pipeline, **_OPTIONS}
    return cast(F, register_jitable(**options)(function))


class _ApartLibrary(JITCodeLibrary):  # type: ignore[misc]
    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if not function.is_declaration:
                function.attributes.add("noinline")
        super().add_ir_module(module)


class _InlineLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Leaves a helper for its kernel to optimise.

    Numba would optimise it and make machine code for it, again at every level of nesting, though
    only the kernel's copy ever runs. Should Numba rename this hook, compiling merely takes longer.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage == Linkage.external:
                function.linkage = Linkage.available_externally
