"""Compile the numerical loops with Numba, or leave them as Python where it is missing.

The loops are compiled once and cached on disk. They take a model's formulas as an address, so a
new model costs only its own arithmetic, which `codegen` compiles. Setting the environment variable
FOODWEB_KIT_NO_NUMBA runs the package as if Numba were missing.
"""

import contextlib
import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from foodweb_kit.arrays import Array

_Function = TypeVar("_Function", bound=Callable[..., Any])

try:
    if os.environ.get("FOODWEB_KIT_NO_NUMBA"):
        raise ImportError
    import numba
    from llvmlite import ir

    COMPILED = not vars(numba.config)["DISABLE_JIT"]
except ImportError:
    COMPILED = False


def _drop_stale_code() -> None:
    """Numba renews a cached loop when its own file changes, but not when one that it calls does."""
    package = Path(__file__).parent.parent
    sources = [*package.glob("solvers/*.py"), Path(__file__)]
    newest = max(source.stat().st_mtime for source in sources)
    for index in package.glob("**/__pycache__/*.nbi"):
        with contextlib.suppress(OSError):
            # A source dated in the future would otherwise empty the cache at every start.
            if index.stat().st_mtime < newest <= time.time():
                index.unlink()


def jit(function: _Function) -> _Function:
    """Compile a numerical loop. Without Numba it runs as Python, as silent about overflow."""
    if not COMPILED:
        return np.errstate(all="ignore")(function)
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    with contextlib.suppress(RuntimeError):  # With no folder to write to, each process compiles.
        compiled.enable_caching()
    return compiled


def call(f: Any, t: Any, u: Array, p: Array, out: Array) -> None:
    """Fill `out` with the formulas whose `Formulas.handle` is `f`. Arrays are contiguous."""
    f(t, u, p, out)


if COMPILED:
    _drop_stale_code()

    @numba.extending.intrinsic
    def _call_address(_: Any, f: Any, t: Any, u: Any, p: Any, out: Any) -> Any:
        """`call` for compiled loops: jump to the address `f`, with a pointer to each array."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            address, moment, *arrays = values
            pointers = [
                context.make_array(kind)(context, builder, array).data
                for kind, array in zip(signature.args[2:], arrays, strict=True)
            ]
            takes = [ir.DoubleType(), *(pointer.type for pointer in pointers)]
            function = ir.FunctionType(ir.VoidType(), takes)
            builder.call(builder.inttoptr(address, function.as_pointer()), [moment, *pointers])

        return numba.void(f, numba.float64, u, p, out), emit

    globals()["call"] = _call_address
