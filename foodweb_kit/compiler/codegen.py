"""`Formulas`: run the nodes of a graph as machine code, or through NumPy without Numba.

Every list of formulas becomes a function `f(t, u, p, out)` of the time, the state and the
parameters, which writes its results into `out`. `llvm_code` and `numpy_code` each write one.
Machine code checks no lengths, so `u` and `p` must have every entry that the formulas read.
"""

import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from foodweb_kit.arrays import Array

from .graph import Node
from .jit import COMPILED, call, jit
from .llvm_code import machine_code
from .numpy_code import numpy_function

_compiling = threading.Lock()  # LLVM serves one thread at a time.


@jit
def _call_rows(f: Any, t: Array, u: Array, p: Array, out: Array) -> None:
    # `p` has either one row, for all the states, or a row for each.
    for row in range(len(u)):
        call(f, t[row], u[row], p[row % len(p)], out[row])


@jit
def _call_once(f: Any, t: float, u: Array, p: Array, out: Array) -> None:
    call(f, t, u, p, out)


def _start_llvm() -> None:
    """A first Numba call sets LLVM up and tells it where the C library's functions are."""
    no_rows = np.empty((0, 0))
    _call_rows(0, np.empty(0), no_rows, no_rows, no_rows)


class Formulas:
    """Some nodes of a graph, ready to evaluate.

    Attributes:
        size: How many formulas there are.
        handle: What a compiled loop passes to `call`: an address, or else a Python function.
    """

    def __init__(self, outputs: list[Node]) -> None:
        self.size = len(outputs)
        self.handle: Any
        if COMPILED:
            with _compiling:
                _start_llvm()
                # The address is valid only for as long as its engine is kept.
                self._engine, self.handle = machine_code(outputs)
        else:
            self.handle = numpy_function(outputs)

    def once(self, u: Array, p: Array, t: float = 0.0) -> Array:
        """Values at one state, with the least overhead. The arrays are contiguous floats."""
        out = np.empty(self.size)
        _call_once(self.handle, t, u, p, out)
        return out

    def __call__(self, u: ArrayLike, p: ArrayLike, t: ArrayLike = 0.0) -> Array:
        """Values at one state `u`, or at many along its leading axes.

        `t` is one time or one for each state, and likewise the parameter vector `p`.
        """
        states = np.array(u, dtype=float, order="C")
        values = np.array(p, dtype=float, order="C", ndmin=2)
        rows = states.reshape(-1, states.shape[-1])
        out = np.empty((len(rows), self.size))
        times = np.empty(len(rows))
        times[:] = np.ravel(t)
        if COMPILED or len(rows) == 1:
            _call_rows(self.handle, times, rows, values, out)
        else:
            with np.errstate(all="ignore"):
                self.handle(times, rows.T, values.T, out.T)
        return out.reshape(*states.shape[:-1], self.size)
