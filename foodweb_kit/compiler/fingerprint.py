"""A digest of everything that goes into one loop's machine code.

Numba copies into a loop the functions that it calls and the constants that it reads, from whatever
file. So the digest follows each name that the loop uses. It reads the code that Python has loaded,
and not the files, which an upgrade may have replaced since.
"""

import hashlib
from collections.abc import Iterator
from enum import EnumMeta
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PACKAGE = __name__.partition(".")[0]
# Hexadecimal digits kept of a digest. Two of 64 bits do not agree by chance, and paths stay short
# enough for Windows.
DIGITS = 16


def digest(*parts: Any) -> str:
    """A short name for some values, which is the same in every process."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:DIGITS]


def fingerprint(function: Any) -> str:
    """The digest of a function, of all those that it calls, and of their constants."""
    return digest(*_contents(function, set()))


def _contents(value: Any, seen: set[FunctionType]) -> Iterator[Any]:
    value = getattr(value, "py_func", value)  # the Python behind a compiled function
    if isinstance(value, FunctionType):
        yield value.__module__, value.__qualname__
        if value not in seen:
            seen.add(value)
            yield from _contents((value.__code__, value.__defaults__), seen)
            yield from _contents(tuple(_globals_read(value)), seen)
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_names, value.co_varnames
        yield from _contents(value.co_consts, seen)
    elif isinstance(value, tuple | EnumMeta):
        members: list[Any] = list(value)
        yield len(members)
        for member in members:
            yield from _contents(member, seen)
    elif isinstance(value, np.ndarray):
        yield value.dtype.str, value.shape, value.tobytes()
    elif isinstance(value, ModuleType):
        yield value.__name__
    else:
        yield repr(value)


def _globals_read(function: FunctionType) -> Iterator[Any]:
    """The values of its global names, and of those that it takes from one of our modules."""
    names = _names(function.__code__)
    for name in names:
        if name not in function.__globals__:
            continue
        value = function.__globals__[name]
        yield value
        if isinstance(value, ModuleType) and value.__name__.startswith(_PACKAGE):
            yield from (vars(value)[inner] for inner in names if inner in vars(value))


def _names(code: CodeType) -> list[str]:
    nested = [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return [*code.co_names, *(name for inner in nested for name in _names(inner))]
