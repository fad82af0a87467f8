"""The one way stpkit compiles a kernel, and memory that suits kernels."""

import gc
import math
import os
import sys
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import compiler, event
from numpy.typing import DTypeLike

from .checks import Array

F = TypeVar("F", bound=Callable[..., Any])


class _OneTypeForEachName(compiler.Compiler):
    """numba's compiler, without the slow pass that lets one name hold several types."""

    def define_pipelines(self) -> Any:
        self.state.flags.enable_ssa = False
        return super().define_pipelines()


_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "fastmath": {"reassoc", "contract", "nsz"},
    "error_model": "numpy",
    "_nrt": False,  # no reference counts, which take longer to compile than the arithmetic
    "no_cfunc_wrapper": True,
    "pipeline_class": _OneTypeForEachName,
    "no_rewrites": True,  # they speed up array expressions, and kernels have none
}


def kernel(function: F) -> F:
    """Compile ``function`` with numba, on first use, to run without the GIL.

    Sums may be reordered, so that they vectorise; NaN and infinity keep their meaning. A kernel
    makes no arrays, and calls only kernels of its own file: numba's cache watches no other.
    A name keeps one type throughout, the widest that it is given.

    The kernels of a first call avoid ``min``, ``max``, ``**`` and ``shape[1]``, which each compile
    a function of their own.
    """
    try:
        return cast(F, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable folder for the cache
        return cast(F, numba.njit(**_OPTIONS)(function))


def inner_kernel(function: F) -> F:
    """Compile a function that only kernels may call. It needs no entry from Python."""
    return cast(F, numba.extending.register_jitable(**_OPTIONS)(function))


def inlined_kernel(function: F) -> F:
    """Paste a function into the one kernel that calls it, so that it is not optimised twice."""
    return cast(F, numba.njit(inline="always", **_OPTIONS)(function))


def aligned(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Return an empty array that starts on a cache line, so that no vector straddles two."""
    size = math.prod(shape)
    buffer = np.empty(size + 64, dtype)
    start = -buffer.ctypes.data % 64 // buffer.itemsize
    return buffer[start : start + size].reshape(shape)


class _WhileCompiling(event.Listener):
    """Says, once, why a first call is slow. Loading a cached kernel is no such event.

    It also pauses the garbage collector, which would search numba's objects again and again.
    """

    said = False
    paused_for: object = None

    def on_start(self, started: Any) -> None:
        compiling = started.data["dispatcher"]
        if not str(compiling.py_func.__module__).startswith("stpkit."):
            return
        if not self.said and sys.stderr and os.environ.get("STPKIT_PROGRESS") != "0":
            self.said = True
            print("stpkit: compiling its kernels, once, for a few seconds.", file=sys.stderr)
        if gc.isenabled():
            self.paused_for = compiling
            gc.disable()

    def on_end(self, ended: Any) -> None:
        if ended.data["dispatcher"] is self.paused_for:
            self.paused_for = None
            gc.enable()


event.register("numba:compile", _WhileCompiling())
