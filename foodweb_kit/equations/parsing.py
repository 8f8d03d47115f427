"""Turn syntax trees into SymPy expressions, accepting only a short list of constructs."""

import ast
import graphlib
import math
from collections.abc import Callable

import sympy as sp

from foodweb_kit.errors import ModelError

from .syntax import FUNCTIONS, MAX_NESTING, Definition, chain, mistake

MAX_SIZE = 100_000
MAX_EXPONENT = 100
TIME = sp.Symbol("t")

_COMPARISONS = {ast.Lt: sp.Lt, ast.LtE: sp.Le, ast.Gt: sp.Gt, ast.GtE: sp.Ge}
_SMOOTH = {name: getattr(sp, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tanh")}
_KINKED = {"abs": sp.Abs, "min": sp.Min, "max": sp.Max}


def expressions(
    definitions: list[Definition], size_factor: int = 1
) -> tuple[dict[str, sp.Expr], dict[sp.Basic, str]]:
    """Each right-hand side, with named terms written out, and each comparison as it was typed."""
    by_name: dict[str, Definition] = {}
    for item in definitions:
        if first := by_name.get(item.name):
            raise mistake(
                item.line,
                f"`{item.name}` is already defined on line {first.line}. Keep one definition; "
                "starting densities go in `initial`.",
            )
        by_name[item.name] = item
    if not any(item.is_rate for item in definitions):
        raise ModelError("There is no rate of change here. Write one, such as `dN/dt = r*N`.")

    terms = {item.name for item in definitions if not item.is_rate}
    needs = {item.name: [name for name in item.uses if name in terms] for item in definitions}
    try:
        order = list(graphlib.TopologicalSorter(needs).static_order())
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        raise mistake(
            by_name[circle[0]].line,
            f"`{circle[0]}` is defined in terms of itself ({' -> '.join(circle[:9])}). "
            f"If it is a species, write `d{circle[0]}/dt = ...`.",
        ) from None
    builder = _Builder(size_factor * MAX_SIZE)
    return {name: builder.define(by_name[name]) for name in order}, builder.comparisons


class _Builder:
    """Walks the trees, counting their size and depth as if named terms were written out."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.comparisons: dict[sp.Basic, str] = {}
        self.terms: dict[str, tuple[sp.Expr, int, int]] = {}
        self.line = self.size = self.deepest = 0

    def define(self, item: Definition) -> sp.Expr:
        self.line, self.deepest, before = item.line, 0, self.size
        result = self.value(item.tree, 0)
        if not item.is_rate:
            self.terms[item.name] = result, self.size - before, self.deepest
        return result

    def count(self, size: int, depth: int) -> None:
        self.size += size
        self.deepest = max(self.deepest, depth)
        if depth > MAX_NESTING:
            raise mistake(self.line, f"operations nest more than {MAX_NESTING} deep. Use fewer.")
        if self.size > self.limit:
            raise mistake(
                self.line, f"written out, the model has over {self.limit:,} parts. Simplify it."
            )

    def value(self, node: ast.expr, depth: int) -> sp.Expr:
        self.count(1, depth)
        result = self._value(node, depth, lambda child: self.value(child, depth + 1))
        for part in sp.Add.make_args(result):
            constant = part.as_independent(sp.Symbol, as_Add=False)[0]
            if constant.is_number and not _is_ordinary(constant):
                raise mistake(
                    self.line,
                    "a number here is infinite, imaginary or beyond 1e308. Look for a division "
                    "by zero, a root or logarithm of a negative number, or a huge power.",
                )
        return result

    def _value(self, node: ast.expr, depth: int, value: Callable[[ast.expr], sp.Expr]) -> sp.Expr:
        match node:
            case ast.Constant(value=int() | float() as amount):
                return sp.Integer(amount) if isinstance(amount, int) else sp.Float(amount)
            case ast.Name(id=name) if name in self.terms:
                result, size, deepest = self.terms[name]
                self.count(size, depth + deepest)
                return result
            case ast.Name(id=name):
                return sp.pi if name == "pi" else sp.Symbol(name)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                return -value(operand) if isinstance(sign, ast.USub) else value(operand)
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                links = chain(node, ast.Add, ast.Sub)
                return sp.Add(*(-value(x) if type(op) is ast.Sub else value(x) for op, x in links))
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                links = chain(node, ast.Mult, ast.Div)
                return sp.Mul(*(value(x) ** (-1 if type(op) is ast.Div else 1) for op, x in links))
            case ast.BinOp(op=ast.Pow(), left=base, right=exponent):
                return self.power(value(base), value(exponent))
            case ast.Call(func=ast.Name(id=name), args=args, keywords=[]) if name in FUNCTIONS:
                return self.call(name, [value(arg) for arg in args])
            case ast.IfExp(test=test, body=body, orelse=other):
                condition = self.condition(test, depth + 1)
                return sp.Piecewise((value(body), condition), (value(other), True), evaluate=False)
            case ast.Compare() | ast.BoolOp() | ast.UnaryOp():
                raise mistake(self.line, "a condition needs a switch: `1 if t < 10 else 0`.")
        raise mistake(
            self.line,
            "this is not a formula. Look for empty brackets or a stray `*` or comma; "
            "decimals take a point, as in 0.5.",
        )

    def power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        if exponent.is_number and abs(float(exponent)) > MAX_EXPONENT:
            raise mistake(
                self.line,
                f"the exponent {float(exponent):g} is too large. Keep it within {MAX_EXPONENT}.",
            )
        return base**exponent

    def call(self, name: str, arguments: list[sp.Expr]) -> sp.Expr:
        several = name in ("min", "max")
        if not arguments or several != (len(arguments) > 1):
            wanted = "two or more values" if several else "one value"
            raise mistake(self.line, f"`{name}` takes {wanted}, not {len(arguments)}.")
        if name in _KINKED:
            return _KINKED[name](*arguments, evaluate=False)
        # Left to itself SymPy would work out exp(1000000000*log(2)) digit by digit.
        argument = arguments[0]
        if argument.has(sp.log):
            large = (x for x in argument.atoms(sp.Rational) if abs(x) > MAX_EXPONENT)
            argument = argument.xreplace({x: sp.Float(x) for x in large})
        return _SMOOTH[name](argument)

    def condition(self, node: ast.expr, depth: int) -> sp.Basic:
        self.count(1, depth)
        match node:
            case ast.Compare(left=left, ops=signs, comparators=others):
                pairs = zip([left, *others], signs, others, strict=False)
                return sp.And(*(self.comparison(*pair, depth + 1) for pair in pairs))
            case ast.BoolOp(op=word, values=parts):
                join = sp.And if isinstance(word, ast.And) else sp.Or
                return join(*(self.condition(part, depth + 1) for part in parts))
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return sp.Not(self.condition(operand, depth + 1))
        raise mistake(self.line, "`if` needs a comparison after it, as in `1 if t < 10 else 0`.")

    def comparison(self, left: ast.expr, sign: ast.cmpop, right: ast.expr, depth: int) -> sp.Basic:
        before = self.size
        test = _COMPARISONS[type(sign)](self.value(left, depth), self.value(right, depth))
        short = self.size - before < 200
        typed = ast.unparse(ast.Compare(left, [sign], [right])) if short else f"line {self.line}"
        self.comparisons.setdefault(test, typed)
        return test


def _is_ordinary(constant: sp.Expr) -> bool:
    """Whether a constant is real, finite and short enough to compute with."""
    if constant.is_Rational:
        return bool(max(abs(constant.p), constant.q) < 10**308)
    try:
        return math.isfinite(float(constant))
    except (TypeError, OverflowError):
        return False
