"""Every use of a private part of Numba. All serve to keep its machine code in `cache_files`.

Numba's own cache overlooks a change to a function in another file, cannot be read from a folder
that is read-only, and suits only the processor that filled it. If a new release drops one of these
parts, each process compiles afresh, and tests/compiler/test_numba_private.py says which has gone.
"""

import contextlib
import pickle
import sys
from functools import cached_property
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

from . import cache_files
from .fingerprint import digest, fingerprint

# The name and the features of the processor that Numba compiles for under NUMBA_CPU_NAME=generic.
# Such code runs on every processor of its family.
PORTABLE = ("generic", "")
# Numba's settings that change the code which it makes.
_SETTINGS = ("OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT")
# The compiler, and our two files that say how it is used.
_TOOLS = digest(
    [sys.version_info[:2], numba.__version__, llvmlite.__version__, np.__version__],
    [Path(__file__).with_name(name).read_bytes() for name in ("jit.py", "numba_private.py")],
)


def keep_on_disk(compiled: Any) -> None:
    """Have a compiled function look for its machine code before compiling, and save it after."""
    compiled._cache = _Cache(compiled.py_func)


class _Cache:
    """What Numba asks of a function's cache. Any failure in it costs only a compilation."""

    cache_path = None

    def __init__(self, function: Any) -> None:
        self.function = function

    @cached_property
    def version(self) -> str:
        settings = [getattr(numba.config, name, None) for name in _SETTINGS]
        return digest(_TOOLS, settings, fingerprint(self.function))

    def slot(self, signature: Any, target: tuple[str, ...]) -> str:
        which = digest(self.function.__module__, str(signature), target)
        return f"{self.function.__name__}-{which}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Code for this very processor, or else portable code, or else None."""
        with contextlib.suppress(Exception):
            from numba.core.compiler import CompileResult

            context.refresh()
            family, *processor = context.codegen().magic_tuple()
            for target in ((family, *processor), (family, *PORTABLE)):
                if content := cache_files.read(self.slot(signature, target), self.version):
                    return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with contextlib.suppress(Exception):
            from numba.core.serialize import dumps

            if not result.library.has_dynamic_globals:  # Those are addresses in this process.
                slot = self.slot(signature, result.codegen.magic_tuple())
                cache_files.write(slot, self.version, dumps(result._reduce()))

    def flush(self) -> None:
        """Numba asks for this before it recompiles, when the function's globals may differ."""
        vars(self).pop("version", None)
