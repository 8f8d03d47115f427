"""Derivatives, rounding scales and per-capita rates of formulas in a graph."""

from collections.abc import Callable, Mapping

from .graph import Node, ordered

# The slope of y = f(a), given a and y.
_SLOPES: dict[str, Callable[[Node, Node], Node]] = {
    "exp": lambda a, y: y,
    "expm1": lambda a, y: a.apply("exp"),
    "log": lambda a, y: a.graph.lift(1) / a,
    "log1p": lambda a, y: a.graph.lift(1) / (a + 1),
    "sqrt": lambda a, y: a.graph.lift(0.5) / y,
    "sin": lambda a, y: a.apply("cos"),
    "cos": lambda a, y: -a.apply("sin"),
    "tanh": lambda a, y: -(y * y) + 1,
    "absolute": lambda a, y: (a < 0).where(-1, 1),
}


def derivative(outputs: list[Node], direction: Mapping[Node, Node | float]) -> list[Node]:
    """How fast `outputs` change as each node in `direction` changes at its given speed."""
    if not outputs:
        return []
    graph = outputs[0].graph
    speed = {node: graph.lift(value) for node, value in direction.items()}
    for node in ordered(outputs):
        if node not in speed:
            moves = [speed[arg] for arg in node.args]
            still = node.op == "less" or all(move.equals(0) for move in moves)
            speed[node] = graph.lift(0) if still else _chain_rule(node, moves)
    return [speed[node] for node in outputs]


def _chain_rule(node: Node, moves: list[Node]) -> Node:
    a, b = node.args[0], node.args[-1]
    da, db = moves[0], moves[-1]
    match node.op:
        case "add":
            return da + db
        case "negative":
            return -da
        case "multiply":
            return da * b + a * db
        case "divide":
            return (da - node * db) / b
        case "power":
            by_exponent = (a > 0).where(node * a.apply("log"), 0)
            return b.where(b * a ** (b - 1), 0) * da + by_exponent * db
        case "select":
            return a.where(moves[1], db)
    return _SLOPES[node.op](a, node) * da


def jacobian(outputs: list[Node], variables: list[Node]) -> list[Node]:
    """The matrix of first derivatives, row after row."""
    columns = [derivative(outputs, {variable: 1}) for variable in variables]
    return [entry for row in zip(*columns, strict=True) for entry in row]


def magnitude(outputs: list[Node]) -> list[Node]:
    """What `outputs` would come to if no terms cancelled.

    A result is zero, as far as arithmetic can tell, when it is tiny beside its magnitude.
    That test is the same whatever units the model uses.
    """
    size: dict[Node, Node] = {}
    for node in ordered(outputs):
        parts = [size[arg] for arg in node.args]
        match node.op:
            case "add":
                size[node] = parts[0] + parts[1]
            case "negative" | "absolute":
                size[node] = parts[0]
            case "multiply":
                size[node] = parts[0] * parts[1]
            case "divide":
                size[node] = parts[0] / abs(node.args[1])
            case "select":
                size[node] = node.args[0].where(parts[1], parts[2])
            case "power" | "sqrt":
                size[node] = abs(node) if node.op == "power" else parts[0] ** 0.5
            case op if op in _SLOPES:
                size[node] = abs(node) + abs(_SLOPES[op](node.args[0], node)) * parts[0]
            case _:
                size[node] = abs(node)
    return [size[node] for node in outputs]


def per_capita(rate: Node, density: Node) -> Node:
    """`rate / density`, cancelling the density wherever it is a factor."""
    zero = rate.graph.lift(0)
    # Each node is split as density*own + rest.
    own, rest = {density: rate.graph.lift(1)}, {density: zero}
    for node in ordered([rate]):
        if node is density:
            continue
        own[node], rest[node] = zero, node
        if all(own[arg].equals(0) for arg in node.args):
            continue
        a, b = node.args[0], node.args[-1]
        match node.op:
            case "add":
                own[node], rest[node] = own[a] + own[b], rest[a] + rest[b]
            case "negative":
                own[node], rest[node] = -own[a], -rest[a]
            case "multiply":
                a, b = (b, a) if rest[b].equals(0) else (a, b)
                own[node], rest[node] = own[a] * b + rest[a] * own[b], rest[a] * rest[b]
            case "divide":
                own[node], rest[node] = own[a] / b, rest[a] / b
            case "power" if rest[a].equals(0):
                own[node], rest[node] = own[a] * a ** (b - 1), zero
            case "select":
                yes = node.args[1]
                own[node], rest[node] = a.where(own[yes], own[b]), a.where(rest[yes], rest[b])
    return own[rate] + rest[rate] / density
