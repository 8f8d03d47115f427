"""Write formulas as a Python function that calls NumPy, one line for each node.

The source is made of operation names and numbers only, never of a user's text.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .graph import Node, ordered

_INFIX = {"add": "+", "multiply": "*", "divide": "/"}


def numpy_function(outputs: list[Node]) -> Callable[..., None]:
    """The function `f(t, u, p, out)`. Each entry of `u` and `p` may be a number or an array."""
    lines = ["def f(t, u, p, out):"]
    namespace: dict[str, Any] = {"np": np}
    names = {node: f"v{i}" for i, node in enumerate(ordered(outputs))}
    for node, name in names.items():
        if node.op == "constant":
            # Unlike a Python float, this gives inf and not an error when it is divided by 0.
            namespace[name] = np.float64(node.value)
        else:
            lines.append(f" {name} = {_formula(node, [names[arg] for arg in node.args])}")
    lines += [f" out[{i}] = {names[node]}" for i, node in enumerate(outputs)]
    exec("\n".join(lines), namespace)
    return namespace["f"]


def _formula(node: Node, args: list[str]) -> str:
    """The Python for one node, whose arguments are in the variables `args`."""
    if node.op in _INFIX:
        return _INFIX[node.op].join(args)
    inside = ", ".join(args)
    match node.op:
        case "t":
            return "np.float64(t)"
        case "u" | "p":
            return f"{node.op}[{node.value}]"
        case "less":
            return f"np.less({inside})*1.0"
        case "select":
            return f"np.where({inside})"
    return f"np.{node.op}({inside})"  # The other operations bear NumPy's names.
