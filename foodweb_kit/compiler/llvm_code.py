"""Write formulas in LLVM's assembly language, and have LLVM turn that into machine code.

The code is straight-line arithmetic, with an instruction or two for each node and no loop or
branch. For a model of a few species it compiles in milliseconds.
"""

import struct
from typing import Any

from .graph import Node, ordered

# The time that LLVM's optimiser takes grows faster than a function's length, so a function with
# this many nodes goes without it. The size is a choice: above it a large web would wait long for
# its first run, and far below it ordinary models would run more slowly than they need.
MAX_OPTIMISED_NODES = 4000

_INSTRUCTIONS = {"add": "fadd", "multiply": "fmul", "divide": "fdiv", "negative": "fneg"}
# Any other operation is a function of the C library, under its own name unless it is listed here.
_LIBRARY = {"power": "pow", "absolute": "llvm.fabs.f64", "sqrt": "llvm.sqrt.f64"}


def machine_code(outputs: list[Node]) -> tuple[Any, int]:
    """The LLVM engine that owns the function `f(t, u, p, out)`, and the function's address."""
    import llvmlite.binding as llvm  # It comes with Numba, so it may be missing.

    nodes = ordered(outputs)
    level = 1 if len(nodes) < MAX_OPTIMISED_NODES else 0
    target = llvm.Target.from_triple(llvm.get_process_triple())
    machine = target.create_target_machine(opt=level, jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(_assembly(nodes, outputs)), machine)
    engine.finalize_object()
    return engine, engine.get_function_address("f")


def _assembly(nodes: list[Node], outputs: list[Node]) -> str:
    """The text of a function that works out `nodes` in order, and stores `outputs`."""
    lines = ["define void @f(double %t, double* %u, double* %p, double* %out) {"]
    declarations: set[str] = set()
    names: dict[Node, str] = {}
    for i, node in enumerate(nodes):
        if node.op == "constant":
            names[node] = "0x" + struct.pack(">d", node.value).hex()  # Its exact 64 bits.
        elif node.op == "t":
            names[node] = "%t"
        else:
            names[node] = f"%v{i}"
            args = [names[arg] for arg in node.args]
            lines += _instructions(node, names[node], args, declarations)
    for i, node in enumerate(outputs):
        lines.append(f"%o{i} = getelementptr double, double* %out, i64 {i}")
        lines.append(f"store double {names[node]}, double* %o{i}")
    return "\n".join([*declarations, *lines, "ret void }"])


def _instructions(node: Node, name: str, args: list[str], declarations: set[str]) -> list[str]:
    """The lines that give `name` a node's value. A function that they call joins `declarations`.

    Beside a value `%v7`, `%v7a` is the address that it came from and `%v7c` a true-or-false bit.
    """
    if node.op in ("u", "p"):
        return [
            f"{name}a = getelementptr double, double* %{node.op}, i64 {node.value}",
            f"{name} = load double, double* {name}a",
        ]
    if node.op in _INSTRUCTIONS:
        return [f"{name} = {_INSTRUCTIONS[node.op]} double {', '.join(args)}"]
    if node.op == "less":
        return [
            f"{name}c = fcmp olt double {', '.join(args)}",
            f"{name} = uitofp i1 {name}c to double",
        ]
    if node.op == "select":
        test, yes, no = args
        if node.args[0].op == "less":  # A comparison has its bit already.
            return [f"{name} = select i1 {test}c, double {yes}, double {no}"]
        return [
            f"{name}c = fcmp une double {test}, 0.0",
            f"{name} = select i1 {name}c, double {yes}, double {no}",
        ]
    function = _LIBRARY.get(node.op, node.op)
    types = ", ".join("double" for _ in args)
    declarations.add(f"declare double @{function}({types})")
    typed = ", ".join(f"double {arg}" for arg in args)
    return [f"{name} = call double @{function}({typed})"]
