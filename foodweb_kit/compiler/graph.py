"""Formulas as a graph of elementary operations, in which equal parts are stored once.

The graph stands between SymPy and machine code. Differentiating it takes time in proportion
to its size, which keeps Jacobians cheap for large models.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from operator import add, mul, neg, truediv

import sympy as sp


class Node:
    """An operation on earlier nodes. Leaves are `constant`, `t`, `u` (state) and `p`."""

    __slots__ = ("args", "graph", "index", "op", "value")

    def __init__(self, graph: "Graph", op: str, args: tuple["Node", ...], value: float) -> None:
        self.graph, self.op, self.args, self.value = graph, op, args, value
        self.index = len(graph.nodes)

    def equals(self, value: float) -> bool:
        """Whether this node is that constant."""
        return self.op == "constant" and self.value == value

    def apply(self, op: str, *others: "Node | float") -> "Node":
        """The node `op(self, *others)`."""
        return self.graph.node(op, self, *map(self.graph.lift, others))

    def where(self, yes: "Node | float", no: "Node | float") -> "Node":
        """`yes` where this node is not zero, otherwise `no`."""
        yes, no = self.graph.lift(yes), self.graph.lift(no)
        if self.op == "constant":
            return yes if self.value else no
        return yes if yes is no else self.apply("select", yes, no)

    def __lt__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        known = self.op == other.op == "constant"
        return self.graph.lift(self.value < other.value) if known else self.apply("less", other)

    def __gt__(self, other: "Node | float") -> "Node":
        return self.graph.lift(other) < self

    def __add__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        return other if self.equals(0) else self if other.equals(0) else self.apply("add", other)

    def __neg__(self) -> "Node":
        return self if self.equals(0) else self.apply("negative")

    def __sub__(self, other: "Node | float") -> "Node":
        return self + -other

    def __mul__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        if self.equals(0) or other.equals(1):
            return self
        return other if other.equals(0) or self.equals(1) else self.apply("multiply", other)

    def __truediv__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        return self if self.equals(0) or other.equals(1) else self.apply("divide", other)

    def __abs__(self) -> "Node":
        return self.apply("absolute")

    def __pow__(self, exponent: "Node | float") -> "Node":
        exponent = self.graph.lift(exponent)
        if exponent.op == "constant" and exponent.value in range(9):
            return reduce(mul, [self] * int(exponent.value), self.graph.lift(1))
        return self.apply("sqrt") if exponent.equals(0.5) else self.apply("power", exponent)


Matrix = list[list[Node]]


def in_rows(entries: list[Node], width: int) -> Matrix:
    """Entries, row after row, as a matrix."""
    return [entries[i : i + width] for i in range(0, len(entries), width or 1)]


class Graph:
    """Owns the nodes. Asking twice for the same operation gives the same node."""

    def __init__(self) -> None:
        self.nodes: dict[tuple[object, ...], Node] = {}

    def node(self, op: str, *args: Node, value: float = 0) -> Node:
        """The node for an operation, or for the leaf with that value or position."""
        key = (op, args, value)
        if key not in self.nodes:
            self.nodes.setdefault(key, Node(self, op, args, value))
        return self.nodes[key]

    def lift(self, value: Node | float) -> Node:
        """A number as a node."""
        return value if isinstance(value, Node) else self.node("constant", value=float(value))

    def states(self, first: int, count: int) -> list[Node]:
        """The leaves for `count` entries of `u`, from position `first`."""
        return [self.node("u", value=first + i) for i in range(count)]

    def product(self, left: Matrix, right: Matrix) -> Matrix:
        """The product of two matrices."""
        columns = list(zip(*right, strict=True))
        return [[self.total(map(mul, row, column)) for column in columns] for row in left]

    def total(self, nodes: Iterable[Node]) -> Node:
        """The sum of some nodes."""
        return reduce(add, nodes, self.lift(0))


def ordered(outputs: Iterable[Node]) -> list[Node]:
    """Every node that `outputs` depend on, each after its own arguments."""
    found = dict.fromkeys(outputs)
    waiting = list(found)
    while waiting:
        fresh = [arg for arg in waiting.pop().args if arg not in found]
        found.update(dict.fromkeys(fresh))
        waiting += fresh
    return sorted(found, key=lambda node: node.index)


_FOLDING: dict[str, Callable[..., Node]] = {
    "add": add,
    "multiply": mul,
    "divide": truediv,
    "negative": neg,
    "select": Node.where,
}


def substitute(outputs: list[Node], changes: Mapping[Node, Node | float]) -> list[Node]:
    """`outputs` with some nodes replaced, and with any terms that become zero dropped."""
    new = {node: node.graph.lift(value) for node, value in changes.items()}
    for node in ordered(outputs):
        if node not in new:
            args = [new[arg] for arg in node.args]
            fold = _FOLDING.get(node.op)
            new[node] = fold(*args) if fold else node.graph.node(node.op, *args, value=node.value)
    return [new[node] for node in outputs]


def from_sympy(graph: Graph, leaves: Mapping[sp.Basic, Node]) -> Callable[[sp.Basic], Node]:
    """A translator from SymPy expressions whose symbols are among `leaves`."""
    known = dict(leaves)

    def translate(expr: sp.Basic) -> Node:
        if expr not in known:
            known[expr] = _translate(graph, expr, translate)
        return known[expr]

    return translate


def _translate(graph: Graph, expr: sp.Basic, node: Callable[[sp.Basic], Node]) -> Node:
    if expr in (sp.true, sp.false) or (isinstance(expr, sp.Expr) and expr.is_number):
        return graph.lift(float(bool(expr) if isinstance(expr, sp.logic.boolalg.Boolean) else expr))
    if expr.is_Add:
        return graph.total(_summands(expr, node))
    if expr.is_Mul or (expr.is_Pow and expr.exp.could_extract_minus_sign()):
        above, below = graph.lift(1), graph.lift(1)
        for factor in sp.Mul.make_args(expr):
            if factor.is_Pow and factor.exp.could_extract_minus_sign():
                below *= node(factor.base) ** node(-factor.exp)
            else:
                above = -above if factor == -1 else above * node(factor)
        return above / below
    if isinstance(expr, sp.Piecewise):
        result = graph.lift(float("nan"))
        for value, condition in reversed(expr.args):
            result = (
                node(value) if condition == sp.true else node(condition).where(node(value), result)
            )
        return result
    if isinstance(expr, sp.log) and expr.args[0].as_coeff_Add()[0] == 1:
        return node(expr.args[0] - 1).apply("log1p")
    args = [node(arg) for arg in expr.args]
    name = type(expr).__name__
    return reduce(_JOINERS[name], args) if name in _JOINERS else _CALLS[name](*args)


def _summands(expr: sp.Add, node: Callable[[sp.Basic], Node]) -> list[Node]:
    """The terms of a sum, pairing `c - c*exp(z)` so that it keeps its digits for tiny `z`."""
    terms, paired = list(expr.args), []
    for term in expr.args:
        for factor in sp.Mul.make_args(term):
            if isinstance(factor, sp.exp) and term in terms and -term / factor in terms:
                terms = [other for other in terms if other not in (term, -term / factor)]
                paired.append(node(term / factor) * node(factor.args[0]).apply("expm1"))
    return paired + [node(term) for term in terms]


_JOINERS: dict[str, Callable[[Node, Node], Node]] = {
    "Pow": lambda a, b: a**b,
    "Min": lambda a, b: (a < b).where(a, b),
    "Max": lambda a, b: (a > b).where(a, b),
    "And": lambda a, b: a.where(b, 0),
    "Or": lambda a, b: a.where(1, b),
    "StrictLessThan": lambda a, b: a < b,
    "StrictGreaterThan": lambda a, b: a > b,
    "LessThan": lambda a, b: (a > b).where(0, 1),
    "GreaterThan": lambda a, b: (a < b).where(0, 1),
}
_CALLS: dict[str, Callable[..., Node]] = {
    "Abs": abs,
    "Not": lambda a: a.where(0, 1),
    "ITE": Node.where,
    **{op: (lambda a, op=op: a.apply(op)) for op in ("exp", "log", "sin", "cos", "tanh")},
}
