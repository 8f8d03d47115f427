"""Split equation text into definitions, each with a syntax tree. Nothing here evaluates text."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from foodweb_kit.arguments import closest, shorten
from foodweb_kit.errors import ModelError

# These limits are choices. Each is far beyond what anyone types, and turns a paste that went wrong
# into a message instead of a long wait. Python's parser and SymPy both work by recursion, so the
# last two also keep them from running out of stack.
MAX_CHARACTERS = 50_000
MAX_TOKENS = 2_000  # in one equation
MAX_NESTING = 40
# A shorter name before a bracket, as in `r(1 - N)`, is a missing `*` and not a misspelt function.
SHORTEST_FUNCTION = 3

FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "tanh", "abs", "min", "max")
_KEYWORDS = ("if", "else", "and", "or", "not")
RESERVED = (*FUNCTIONS, *_KEYWORDS, "t", "pi")

# What arrives when equations are pasted from a paper: dashes, signs for times and divide, primes,
# spaces of no width, and raised digits.
_PASTED: dict[str, str | int | None] = {
    **dict.fromkeys("\u2212\u2010\u2011\u2013\u2014", "-"),
    **dict.fromkeys("\u00d7\u00b7\u22c5\u2219\u2217", "*"),
    **dict.fromkeys("\u00f7\u2215\u2044", "/"),
    **dict.fromkeys("\u2019\u2032", "'"),
    **dict.fromkeys("\u200b\ufeff", ""),
    "\u2264": "<=",
    "\u2265": ">=",
    "\u00b2": "^2",
    "\u00b3": "^3",
}
_NAME = r"[^\W\d]\w*"
# The left of an equation: `dN/dt =`, `N' =` or `eaten =`.
_HEAD = re.compile(
    rf"(?:d\s*(?P<leibniz>{_NAME})\s*/\s*dt|(?P<primed>{_NAME})\s*'|(?P<term>{_NAME}))\s*=(?!=)"
)
_EQUALS = re.compile(r"(?<![<>])=")
_TOKEN = re.compile(
    rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|(?P<name>{_NAME})"
    r"|(?P<sign>\*\*|<=|>=|[-+*/^(),<>])|(?P<stray>[=!]=|\S)"
)
_SWITCH = "A switch reads `a if t < 10 else b`."
_STRAY = {
    **dict.fromkeys("[]{}", "use round brackets"),
    **dict.fromkeys(("==", "!="), "a switch compares with <, <=, > or >="),
    "=": "put each equation on a line of its own",
    "%": "for something that repeats, use a switch such as `1 if sin(2*pi*t) > 0 else 0`",
    ".": "write a function by its bare name, as in `exp(x)`",
    "'": "a rate belongs on the left of `=`",
}


@dataclass(frozen=True)
class Definition:
    """One equation: a species' rate of change, or a named term."""

    line: int
    name: str
    is_rate: bool
    source: str
    tree: ast.expr
    uses: tuple[str, ...]


class _Token(NamedTuple):
    """A word of a formula. Its kind is "number", "name", "sign" or "stray"."""

    kind: str
    word: str


_IF = _Token("sign", "if")
_END = _Token("sign", "")


def mistake(line: int, message: str) -> ModelError:
    """An error that points at a line of the text."""
    return ModelError(f"Line {line}: {message}")


def read(text: str, size_factor: int = 1) -> list[Definition]:
    """The definitions in `text`. Lines count from the first one that is not blank.

    `size_factor` multiplies the limit on size, for text that the package wrote itself.
    """
    limit = size_factor * MAX_CHARACTERS
    if len(text) > limit:
        raise ModelError(
            f"The equations have {len(text):,} characters and the limit is {limit:,}. "
            "Give repeated parts a name and write them once."
        )
    text = text.translate(str.maketrans(_PASTED)).strip()
    statements: list[tuple[int, re.Match[str], list[str]]] = []
    for line, content in enumerate(text.splitlines(), start=1):
        without_comment, _, _ = content.partition("#")
        for part in filter(None, map(str.strip, without_comment.split(";"))):
            head = _HEAD.match(part)
            if head:
                statements.append((line, head, [part[head.end() :]]))
            elif statements and not _EQUALS.search(part):  # It continues the equation before.
                _, _, parts = statements[-1]
                parts.append(part)
            else:
                raise mistake(
                    line,
                    f"`{shorten(part)}` is not an equation. Write a rate as `dN/dt = ...` or "
                    "`N' = ...`, and a named term as `eaten = ...`.",
                )
    return [_definition(line, head, " ".join(parts)) for line, head, parts in statements]


def _definition(line: int, head: re.Match[str], source: str) -> Definition:
    name = head["leibniz"] or head["primed"] or head["term"]
    if name in RESERVED:
        raise mistake(line, f"`{name}` already has a meaning in equations. Choose another name.")
    tokens = _tokens(source)
    _check(line, name, tokens)
    names = list(dict.fromkeys(word for kind, word in tokens if kind == "name"))
    tree = _tree(line, source, tokens, names)
    uses = tuple(word for word in names if word not in RESERVED)
    is_rate = head["term"] is None
    return Definition(line, name, is_rate, source.strip(), tree, uses)


def _tokens(source: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(source):
        word = match[0]
        kind = "sign" if word in _KEYWORDS else str(match.lastgroup)
        tokens.append(_Token(kind, word))
    return tokens


def _tree(line: int, source: str, tokens: list[_Token], names: list[str]) -> ast.expr:
    """The syntax tree of a formula, by Python's own parser."""
    # Python sees only placeholders, so that `lambda` or `in` can be a student's name.
    spelling = {word: f"_{index}" for index, word in enumerate(names)} | {"^": "**"}
    words = []
    for kind, word in tokens:
        if kind == "number":
            words.append(re.sub(r"^0+(?=\d)", "", word))  # Python refuses 007.
        else:
            words.append(spelling.get(word, word))
    try:
        tree = ast.parse(" ".join(words), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        remedy = _SWITCH if _IF in tokens else "Check that every operator has a value on each side."
        raise mistake(line, f"cannot read `{shorten(source.strip())}`. {remedy}") from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = names[int(node.id.removeprefix("_"))]
    return tree


def _check(line: int, name: str, tokens: list[_Token]) -> None:
    """Catch the slips that Python would explain badly."""
    if not tokens:
        raise mistake(line, f"the equation for `{name}` is empty. Write a formula after `=`.")
    _check_signs(line, tokens)
    if len(tokens) > MAX_TOKENS:
        raise mistake(
            line, f"this equation has over {MAX_TOKENS:,} parts. Split it into named terms."
        )
    if tokens[0] == _IF:
        raise mistake(line, f"the value comes before its condition. {_SWITCH}")
    _check_neighbours(line, tokens)


def _check_signs(line: int, tokens: list[_Token]) -> None:
    """Catch signs that have no meaning here, and brackets that do not pair up."""
    depth = 0
    for kind, word in tokens:
        if kind == "stray":
            remedy = _STRAY.get(word, "use numbers, names, + - * / ^ and round brackets")
            raise mistake(line, f"`{word}` cannot stand here: {remedy}.")
        if word == "(":
            depth += 1
        elif word == ")":
            depth -= 1
        if depth < 0:
            raise mistake(line, "a `)` closes nothing. Remove it, or add the missing `(`.")
        if depth > MAX_NESTING:
            raise mistake(line, f"brackets nest more than {MAX_NESTING} deep. Use fewer.")
    if depth:
        raise mistake(line, "a `(` is never closed. Add the missing `)`.")


def _check_neighbours(line: int, tokens: list[_Token]) -> None:
    """Catch a function with no brackets, and two values with no operator between them."""
    for (kind, word), (next_kind, following) in pairwise([*tokens, _END]):
        word, following = shorten(word), shorten(following)
        ends_value = kind != "sign" or word == ")"
        starts_value = next_kind != "sign" or following == "("
        if word in FUNCTIONS:
            if following != "(":
                raise mistake(line, f"`{word}` is a function: write `{word}(...)`.")
        elif kind == "name" and following == "(":
            raise mistake(
                line,
                f"`{word}` is not a function: did you mean `{_meant_call(word)}`? "
                f"The functions are {', '.join(FUNCTIONS)}.",
            )
        elif ends_value and starts_value:
            gap = " " if kind == next_kind else ""
            raise mistake(
                line,
                f"`{word}{gap}{following}` lacks an operator: did you mean `{word}*{following}`?",
            )


def _meant_call(word: str) -> str:
    """What was probably meant by a bracket after a name that is not a function."""
    if word == "ln":
        return "log(...)"
    function = closest(word, FUNCTIONS) if len(word) >= SHORTEST_FUNCTION else None
    return f"{function}(...)" if function else f"{word}*(...)"


def renamed(source: str, names: Mapping[str, str]) -> str:
    """A formula with some of its names changed."""
    return _TOKEN.sub(lambda x: names.get(x[0], x[0]) if x.lastgroup == "name" else x[0], source)


def chain(node: ast.expr, *kinds: type[ast.operator]) -> list[tuple[ast.operator | None, ast.expr]]:
    """Flatten `a + b - c` into operands, each with the operator before it."""
    links: list[tuple[ast.operator | None, ast.expr]] = []
    while isinstance(node, ast.BinOp) and isinstance(node.op, kinds):
        links.append((node.op, node.right))
        node = node.left
    return [(None, node), *reversed(links)]
