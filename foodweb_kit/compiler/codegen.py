"""Run formulas as machine code, or through NumPy where Numba is missing.

Every formula becomes a function `f(t, u, p, out)`. The numerical loops are compiled once by
Numba and cached on disk; they take `f` as an address. A new model then costs only its own
straight-line arithmetic, which LLVM compiles in milliseconds.
"""

import struct
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from foodweb_kit.arrays import Array

from .graph import Node, ordered
from .jit import COMPILED, call, jit

if COMPILED:
    import llvmlite.binding as llvm


@jit
def _call_rows(f: Any, t: Array, u: Array, p: Array, out: Array) -> None:
    for row in range(len(u)):
        call(f, t[row], u[row], p[row % len(p)], out[row])


@jit
def _call_once(f: Any, t: float, u: Array, p: Array, out: Array) -> None:
    call(f, t, u, p, out)


class Formulas:
    """Some nodes of a graph, ready to evaluate."""

    def __init__(self, outputs: list[Node]) -> None:
        self.size = len(outputs)
        self.handle: Any
        if COMPILED:
            self._engine, self.handle = _machine_code(outputs)
        else:
            self.handle = _numpy_code(outputs)

    def once(self, u: Array, p: Array, t: float = 0.0) -> Array:
        """Values at one state, with the least overhead. The arrays are contiguous floats."""
        out = np.empty(self.size)
        _call_once(self.handle, t, u, p, out)
        return out

    def __call__(self, u: ArrayLike, p: ArrayLike, t: ArrayLike = 0.0) -> Array:
        """Values at one state `u`, or at many along its leading axes.

        `t` is one time or one for each state, and likewise the parameter vector `p`.
        """
        states, values = np.array(u, dtype=float, order="C"), np.array(p, float, order="C", ndmin=2)
        rows = states.reshape(-1, states.shape[-1])
        times, out = np.empty(len(rows)), np.empty((len(rows), self.size))
        times[:] = np.ravel(t)
        if COMPILED:
            _call_rows(self.handle, times, rows, values, out)
        else:
            with np.errstate(all="ignore"):
                self.handle(times, rows.T, values.T, out.T)
        return out.reshape(*states.shape[:-1], self.size)


_INFIX = {"add": "+", "multiply": "*", "divide": "/"}


def _numpy_code(outputs: list[Node]) -> Any:
    """Python source made of operation names and numbers only, never of a user's text."""
    lines = ["def f(t, u, p, out):"]
    namespace: dict[str, Any] = {"np": np}
    name = {node: f"v{i}" for i, node in enumerate(ordered(outputs))}
    for node, target in name.items():
        args = [name[arg] for arg in node.args]
        if node.op == "constant":
            namespace[target] = np.float64(node.value)
            continue
        if node.op in _INFIX:
            formula = _INFIX[node.op].join(args)
        elif node.op == "less":
            formula = f"np.less({args[0]}, {args[1]})*1.0"
        elif args:
            formula = f"np.{'where' if node.op == 'select' else node.op}({', '.join(args)})"
        else:
            formula = "np.float64(t)" if node.op == "t" else f"{node.op}[{node.value}]"
        lines.append(f" {target} = {formula}")
    lines += [f" out[{i}] = {name[node]}" for i, node in enumerate(outputs)]
    exec("\n".join(lines), namespace)
    return namespace["f"]


_INSTRUCTIONS = {"add": "fadd", "multiply": "fmul", "divide": "fdiv", "negative": "fneg"}
_LIBRARY = {"power": "pow", "absolute": "llvm.fabs.f64", "sqrt": "llvm.sqrt.f64"}
# LLVM's optimiser takes time in the square of a function's length, so long ones go without it.
_MAX_OPTIMISED = 4000
_compiling = threading.Lock()


def _machine_code(outputs: list[Node]) -> tuple[Any, int]:
    """The LLVM engine that owns the function, and the function's address."""
    lines = ["define void @f(double %t, double* %u, double* %p, double* %out) {"]
    declared = set()
    name = {node: f"%v{i}" for i, node in enumerate(ordered(outputs))}
    for node, target in name.items():
        args = [name[arg] for arg in node.args]
        typed = ", ".join(f"double {arg}" for arg in args)
        if node.op == "constant":
            name[node] = "0x" + struct.pack(">d", node.value).hex()
        elif node.op == "t":
            name[node] = "%t"
        elif not args:
            lines.append(f"{target}a = getelementptr double, double* %{node.op}, i64 {node.value}")
            lines.append(f"{target} = load double, double* {target}a")
        elif node.op in _INSTRUCTIONS:
            lines.append(f"{target} = {_INSTRUCTIONS[node.op]} double {', '.join(args)}")
        elif node.op == "less":
            lines.append(f"{target}c = fcmp olt double {', '.join(args)}")
            lines.append(f"{target} = uitofp i1 {target}c to double")
        elif node.op == "select":
            direct = node.args[0].op == "less"
            test = f"{args[0] if direct else target}c"
            lines += [] if direct else [f"{test} = fcmp une double {args[0]}, 0.0"]
            lines.append(f"{target} = select i1 {test}, double {args[1]}, double {args[2]}")
        else:
            function = _LIBRARY.get(node.op, node.op)
            declared.add(f"declare double @{function}({', '.join(['double'] * len(args))})")
            lines.append(f"{target} = call double @{function}({typed})")
    for i, node in enumerate(outputs):
        lines.append(f"%o{i} = getelementptr double, double* %out, i64 {i}")
        lines.append(f"store double {name[node]}, double* %o{i}")
    source = "\n".join([*declared, *lines, "ret void }"])
    with _compiling:
        # A first Numba call sets LLVM up and tells it where the C library's functions are.
        _call_rows(0, np.empty(0), *[np.empty((0, 0))] * 3)
        machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(
            opt=int(len(name) < _MAX_OPTIMISED), jit=True
        )
        engine = llvm.create_mcjit_compiler(llvm.parse_assembly(source), machine)
        engine.finalize_object()
        return engine, engine.get_function_address("f")
