"""Split equation text into definitions, each with a syntax tree. Nothing here evaluates text."""

import ast
import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from foodweb_kit.arguments import closest, shorten
from foodweb_kit.errors import ModelError

MAX_CHARACTERS = 50_000
MAX_TOKENS = 2_000
MAX_NESTING = 40

FUNCTIONS = ("exp", "log", "sqrt", "sin", "cos", "tanh", "abs", "min", "max")
_KEYWORDS = ("if", "else", "and", "or", "not")
RESERVED = (*FUNCTIONS, *_KEYWORDS, "t", "pi")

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
_HEAD = re.compile(rf"(?:d\s*({_NAME})\s*/\s*dt|({_NAME})\s*'|({_NAME}))\s*=(?!=)")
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


def mistake(line: int, message: str) -> ModelError:
    """An error that points at a line of the text."""
    return ModelError(f"Line {line}: {message}")


def read(text: str, size_factor: int = 1) -> list[Definition]:
    """The definitions in `text`. Lines count from the first one that is not blank.

    `room` multiplies the limit on size, for text that the package wrote itself.
    """
    if len(text) > (limit := size_factor * MAX_CHARACTERS):
        raise ModelError(
            f"The equations have {len(text):,} characters and the limit is {limit:,}. "
            "Give repeated parts a name and write them once."
        )
    text = text.translate(str.maketrans(_PASTED)).strip()
    statements: list[tuple[int, re.Match[str], list[str]]] = []
    for line, content in enumerate(text.splitlines(), start=1):
        for part in filter(None, map(str.strip, content.partition("#")[0].split(";"))):
            if head := _HEAD.match(part):
                statements.append((line, head, [part[head.end() :]]))
            elif statements and not re.search(r"(?<![<>])=", part):
                statements[-1][2].append(part)
            else:
                raise mistake(
                    line,
                    f"`{shorten(part)}` is not an equation. Write a rate as `dN/dt = ...` or "
                    "`N' = ...`, and a named term as `eaten = ...`.",
                )
    return [_definition(line, head, " ".join(parts)) for line, head, parts in statements]


def _definition(line: int, head: re.Match[str], source: str) -> Definition:
    name = head[1] or head[2] or head[3]
    if name in RESERVED:
        raise mistake(line, f"`{name}` already has a meaning in equations. Choose another name.")
    tokens = [(str(match.lastgroup), match[0]) for match in _TOKEN.finditer(source)]
    tokens = [("sign" if word in _KEYWORDS else kind, word) for kind, word in tokens]
    _check(line, name, tokens)

    # Python sees only placeholders, so that `lambda` or `in` can be a student's name.
    names = list(dict.fromkeys(word for kind, word in tokens if kind == "name"))
    spelling = {word: f"_{index}" for index, word in enumerate(names)} | {"^": "**"}
    words = (
        re.sub(r"^0+(?=\d)", "", word) if kind == "number" else spelling.get(word, word)
        for kind, word in tokens
    )
    try:
        tree = ast.parse(" ".join(words), mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        switch = ("sign", "if") in tokens
        remedy = _SWITCH if switch else "Check that every operator has a value on each side."
        raise mistake(line, f"cannot read `{shorten(source.strip())}`. {remedy}") from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = names[int(node.id[1:])]
    uses = tuple(word for word in names if word not in RESERVED)
    return Definition(line, name, head[3] is None, source.strip(), tree, uses)


def _check(line: int, name: str, tokens: list[tuple[str, str]]) -> None:
    """Catch the slips that Python would explain badly."""
    if not tokens:
        raise mistake(line, f"the equation for `{name}` is empty. Write a formula after `=`.")
    depth = 0
    for kind, word in tokens:
        if kind == "stray":
            remedy = _STRAY.get(word, "use numbers, names, + - * / ^ and round brackets")
            raise mistake(line, f"`{word}` cannot stand here: {remedy}.")
        depth += (word == "(") - (word == ")")
        if depth < 0:
            raise mistake(line, "a `)` closes nothing. Remove it, or add the missing `(`.")
        if depth > MAX_NESTING:
            raise mistake(line, f"brackets nest more than {MAX_NESTING} deep. Use fewer.")
    if depth:
        raise mistake(line, "a `(` is never closed. Add the missing `)`.")
    if len(tokens) > MAX_TOKENS:
        raise mistake(
            line, f"this equation has over {MAX_TOKENS:,} parts. Split it into named terms."
        )
    if tokens[0] == ("sign", "if"):
        raise mistake(line, f"the value comes before its condition. {_SWITCH}")
    for (kind, word), (next_kind, following) in pairwise([*tokens, ("sign", "")]):
        word, following = shorten(word), shorten(following)
        if word in FUNCTIONS:
            if following != "(":
                raise mistake(line, f"`{word}` is a function: write `{word}(...)`.")
        elif kind == "name" and following == "(":
            function = "log" if word == "ln" else len(word) > 2 and closest(word, FUNCTIONS)
            guess = f"{function}(...)" if function else f"{word}*(...)"
            raise mistake(
                line,
                f"`{word}` is not a function: did you mean `{guess}`? "
                f"The functions are {', '.join(FUNCTIONS)}.",
            )
        elif (kind != "sign" or word == ")") and (next_kind != "sign" or following == "("):
            gap = " " if kind == next_kind else ""
            raise mistake(
                line,
                f"`{word}{gap}{following}` lacks an operator: did you mean `{word}*{following}`?",
            )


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
