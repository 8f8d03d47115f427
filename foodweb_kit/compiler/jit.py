"""Compile the numerical loops with Numba, or leave them as Python where it is missing.

The loops are compiled once and cached on disk. They take a model's formulas as an address, so a
new model costs only its own arithmetic, which `codegen` compiles. Setting the environment variable
FOODWEB_KIT_NO_NUMBA runs the package as if Numba were missing.
"""

import functools
import os
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from foodweb_kit.arrays import Array

_Function = TypeVar("_Function", bound=Callable[..., Any])

try:
    if os.environ.get("FOODWEB_KIT_NO_NUMBA"):
        raise ImportError
    import numba
    from llvmlite import binding, ir

    from .numba_private import keep_on_disk

    binding.check_jit_execution()
    COMPILED = not vars(numba.config)["DISABLE_JIT"]
except Exception:  # Numba is missing or broken, or the system forbids running new machine code.
    COMPILED = False

# Division by zero gives inf, as in NumPy. No loop is called from C, so none needs a wrapper for it.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def jit(function: _Function) -> _Function:
    """Compile a numerical loop. Without Numba it runs as Python, as silent about overflow."""
    if not COMPILED:
        return _silent(function)
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    keep_on_disk(compiled)
    return cast(_Function, compiled)


def inlined(function: _Function) -> _Function:
    """Mark a function that only `jit` functions call, to be compiled as part of each of them.

    Left to itself, the compiler keeps a longer function apart, and every call hands over each
    array with its shape, strides and count of references.
    """
    if not COMPILED:
        return function
    # Unlike `njit`, this makes no wrapper for Python, nor a copy for each constant argument.
    register: Any = numba.extending.register_jitable(forceinline=True, **_OPTIONS)
    return cast(_Function, register(function))


def _silent(function: _Function) -> _Function:
    @functools.wraps(function)
    def silent(*arguments: Any) -> Any:
        # A new one for each call, because in NumPy 1 threads cannot share an `errstate`.
        with np.errstate(all="ignore"):
            return function(*arguments)

    return cast(_Function, silent)


def call(f: Any, t: Any, u: Array, p: Array, out: Array) -> None:
    """Fill `out` with the formulas whose `Formulas.handle` is `f`. Arrays are contiguous."""
    f(t, u, p, out)


if COMPILED:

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
