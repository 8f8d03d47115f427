"""Formulas as a graph of elementary operations, in which equal parts are stored once.

This is an expression graph, built by "hash consing": in `a*x/(1 + a*x)` both products are one
node, and it is worked out once. The graph stands between SymPy and machine code. Differentiating
it in one direction takes time in proportion to its size, which keeps Jacobians cheap.

The only simplifications are the obvious ones, such as `x + 0`, `1*x` and `0*x`. The last gives 0
even where `x` is infinite, and `x - x` is not recognised as 0.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from operator import add, mul, neg, truediv

# Whole powers up to this one are written as products. A few multiplications are quicker than a
# call of `pow`, and the product can be differentiated and divided by `x` with no special case at
# 0. The size is a choice: each further factor lengthens the code and adds a rounding error.
MAX_MULTIPLIED_POWER = 8


class Node:
    """An operation on earlier nodes. Leaves are `constant`, `t`, `u` (state) and `p`."""

    __slots__ = ("args", "graph", "index", "op", "value")

    def __init__(self, graph: "Graph", op: str, args: tuple["Node", ...], value: float) -> None:
        self.graph = graph
        self.op = op
        self.args = args
        self.value = value  # A constant's value, or a leaf's position in `u` or `p`.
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
        if self.op == "constant" and other.op == "constant":
            return self.graph.lift(self.value < other.value)
        return self.apply("less", other)

    def __gt__(self, other: "Node | float") -> "Node":
        return self.graph.lift(other) < self

    def __add__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        if self.equals(0):
            return other
        if other.equals(0):
            return self
        return self.apply("add", other)

    def __neg__(self) -> "Node":
        return self if self.equals(0) else self.apply("negative")

    def __sub__(self, other: "Node | float") -> "Node":
        return self + -other

    def __mul__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        if self.equals(0) or other.equals(1):
            return self
        if other.equals(0) or self.equals(1):
            return other
        return self.apply("multiply", other)

    def __truediv__(self, other: "Node | float") -> "Node":
        other = self.graph.lift(other)
        return self if self.equals(0) or other.equals(1) else self.apply("divide", other)

    def __abs__(self) -> "Node":
        return self.apply("absolute")

    def __pow__(self, exponent: "Node | float") -> "Node":
        exponent = self.graph.lift(exponent)
        if exponent.op == "constant" and exponent.value in range(MAX_MULTIPLIED_POWER + 1):
            return reduce(mul, [self] * int(exponent.value), self.graph.lift(1))
        return self.apply("sqrt") if exponent.equals(0.5) else self.apply("power", exponent)


Matrix = list[list[Node]]


def in_rows(entries: list[Node], width: int) -> Matrix:
    """Entries, row after row, as a matrix."""
    if not entries:
        return []
    return [entries[i : i + width] for i in range(0, len(entries), width)]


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


# The operations that may simplify once their arguments have changed.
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
