"""The line of code under an explorer: pasted into a cell, it gives exactly the model on show.

The line starts from the first of these that there is: a variable that holds the model or one with
other values, the expression that was passed to `explore`, or the equations written out. The
student's code is read, but never run a second time.
"""

import ast
import inspect
import linecache
from collections.abc import Collection, Mapping
from types import FrameType, ModuleType
from typing import Any

from IPython import get_ipython

from foodweb_kit.equations.model import Model, at_call, current

from .plain_values import PlainValues

# The most characters of equations to write out. A choice: a screenful, which is more than anyone
# types, though a landscape can have far more.
_LONGEST_TEXT = 2000

_PACKAGE = "foodweb_kit"


class CodeLine:
    """How the caller of `explore` can refer to a model.

    Args:
        given: The model that was passed.
        caller: The frame that passed it, of which only the variables are kept.
    """

    def __init__(self, given: Model, caller: FrameType | None) -> None:
        self._given = given
        self._variables = _variables(caller)
        self._argument = _first_argument(caller)
        used = _names_in(self._argument)
        self._used = {name: self._variables.get(name) for name in used}
        holders = [name for name, value in list(self._variables.items()) if value is given]
        # The likeliest first. IPython's own names, such as `_`, soon hold something else.
        names = [name for name in holders if name in used] + holders + used
        self._names = [name for name in names if not name.startswith("_")]
        local = caller.f_locals if caller and caller.f_locals is not caller.f_globals else {}
        # An expression is no use in another cell if it needs a function's own variables.
        if any(name in local and local[name] is not self._used[name] for name in used):
            self._argument = None

    def giving(self, model: Model, sliders: Collection[str]) -> str:
        """The code for `model`. It names the sliders' values, and any others that it must."""
        if isinstance(model, PlainValues):
            return repr(model)
        values = current(model)
        start, known = self._start(model)
        needed = {k: v for k, v in values.items() if k in sliders or v != known.get(k)}
        call = at_call(needed).removeprefix("model")
        if start:
            return start + call
        if len(model.text) > _LONGEST_TEXT:
            return "# For a line of code here, give the model a name before you explore it."
        return f"{self._package()}.Model({model.text!r}, {model.parameters}, {model.initial})"

    def _start(self, model: Model) -> tuple[str, Mapping[str, float]]:
        """Code for a model with the same equations, and the values that it is sure to have."""
        for name in self._names:  # Looked up each time, since a later cell may reuse a name.
            held: Any = self._variables.get(name)
            if _leads_to(held, model):
                return name, current(held)
        unchanged = all(self._variables.get(name) is was for name, was in self._used.items())
        if self._argument is None or not unchanged or isinstance(self._argument, ast.Name):
            return "", {}
        known = current(self._given) if self._repeats(self._argument) else {}
        source = ast.unparse(self._argument)
        binds_tightly = isinstance(self._argument, ast.Call | ast.Attribute | ast.Subscript)
        return (source if binds_tightly else f"({source})"), known

    def _repeats(self, expression: ast.expr) -> bool:
        """Whether an expression calls only this package. Another function may draw lots."""
        for node in ast.walk(expression):
            if isinstance(node, ast.Call) and not self._is_ours(node.func):
                return False
        return True

    def _is_ours(self, function: ast.expr) -> bool:
        while isinstance(function, ast.Attribute):
            function = function.value
        if isinstance(function, ast.Call):  # A method of a result, whose call is judged apart.
            return True
        root = self._variables.get(function.id) if isinstance(function, ast.Name) else None
        home = root.__name__ if isinstance(root, ModuleType) else getattr(root, "__module__", "")
        return str(home).partition(".")[0] == _PACKAGE

    def _package(self) -> str:
        """The caller's name for this package."""
        for name, value in list(self._variables.items()):
            if isinstance(value, ModuleType) and value.__name__ == _PACKAGE:
                return name
        return f'__import__("{_PACKAGE}")'


def caller() -> FrameType | None:
    """The frame that called the function that calls this."""
    here = inspect.currentframe()
    return here.f_back.f_back if here and here.f_back else None


def _leads_to(held: Any, model: Model) -> bool:
    """Whether `held.at(...)` can give `model`. It can change a value, but not take one away."""
    return (
        isinstance(held, Model)
        and held.text == model.text
        and held.parameters.keys() == model.parameters.keys()
        and held.initial.keys() <= model.initial.keys()
    )


def _variables(caller: FrameType | None) -> Mapping[str, Any]:
    """The variables where the line will be pasted: a notebook's, or those beside the call."""
    shell = get_ipython()
    if shell is not None:
        return shell.user_ns
    return {**caller.f_globals, **caller.f_locals} if caller else {}


def _first_argument(caller: FrameType | None) -> ast.expr | None:
    """The expression for the model, in the call to `explore` that a frame is making."""
    if caller is None:
        return None
    place = inspect.getframeinfo(caller, context=0).positions
    try:
        tree = ast.parse("".join(linecache.getlines(caller.f_code.co_filename)))
    except SyntaxError:
        return None
    for node in ast.walk(tree):
        if not isinstance(node, ast.Call) or place is None:
            continue
        ends_there = (node.end_lineno, node.end_col_offset) == (
            place.end_lineno,
            place.end_col_offset,
        )
        # Through `map` or `partial`, the call that is written has other arguments.
        if ends_there and ast.unparse(node.func).rpartition(".")[-1] == "explore":
            by_name = [keyword.value for keyword in node.keywords if keyword.arg == "model"]
            first = next(iter(node.args + by_name), None)
            return None if isinstance(first, ast.Starred) else first
    return None


def _names_in(expression: ast.expr | None) -> list[str]:
    nodes = ast.walk(expression) if expression else []
    return [node.id for node in nodes if isinstance(node, ast.Name)]
