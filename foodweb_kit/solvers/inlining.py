"""Let a hot loop be written as named steps, without paying for the calls."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from foodweb_kit.compiler.jit import COMPILED

_Function = TypeVar("_Function", bound=Callable[..., Any])


def inlined(function: _Function) -> _Function:
    """Mark a function that only `jit` functions call, to be compiled as part of each of them.

    Left to itself, the compiler keeps a longer function apart, and every call hands over each
    array with its shape, strides and count of references.
    """
    if not COMPILED:
        return function
    import numba

    return cast(_Function, numba.njit(forceinline=True, error_model="numpy")(function))
