"""A student's own function as a view."""

import inspect
import sys
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes

from foodweb_kit.errors import ModelError
from foodweb_kit.figures.plot import plot
from foodweb_kit.figures.scene import Scene

from .panels import View
from .plain_values import PlainValues

_ROLES = ("model", "run", "ax", "ax3d")


def own_view(function: Callable[..., Any]) -> View:
    """Arguments named in `_ROLES` get those things; others get the model, then the axes."""
    name = getattr(function, "__name__", "own")
    arguments = list(inspect.signature(function).parameters.values())
    return _view(function, name, _roles(arguments, name, ("model", "ax")))


def _view(function: Callable[..., Any], name: str, roles: dict[str, str]) -> View:
    """The view that calls `function`, with each argument in `roles` given the thing it names."""

    def draw(scene: Scene, ax: Axes) -> None:
        run = scene.run if "run" in roles else None
        if "run" in roles and run is None:
            return
        given = {"model": scene.model, "run": run, "ax": ax, "ax3d": ax}
        before = _pyplot_figures()
        try:
            result = function(**{argument: given[role] for argument, role in roles.items()})
        finally:
            strays = _pyplot_figures() - before
            for number in strays:
                sys.modules["matplotlib.pyplot"].close(number)
        if strays:
            raise ModelError(
                f"The view `{name}` opened a figure of its own. Give it an argument `ax` and "
                "draw on that: ax.plot(...) or fw.plot(result, ax)."
            )
        if not {"ax", "ax3d"} & set(roles.values()):
            plot(result, ax)

    projection = "3d" if "ax3d" in roles else None
    return View(name, draw, projection=projection, foreign=True, runs="run" in roles)


def values_view(function: Callable[..., Any], values: PlainValues) -> View:
    """A view of plain values. They come as one dict, or singly to arguments named after them."""
    name = getattr(function, "__name__", "own")
    arguments = inspect.signature(function).parameters
    singly = [key for key in values if key in arguments and key not in _ROLES]
    others = [argument for argument in arguments.values() if argument.name not in singly]
    roles = _roles(others, name, ("ax",) if singly else ("model", "ax"))
    if "run" in roles:
        raise ModelError(f"The view `{name}` asks for `run`, and plain values have none.")
    if any(argument.kind is argument.VAR_KEYWORD for argument in others):
        singly = [key for key in values if key not in roles]

    def call(**given: Any) -> Any:
        now = given["model"]
        things = given | {"model": dict(now)}
        by_role = {argument: things[role] for argument, role in roles.items()}
        return function(**by_role, **{key: now[key] for key in singly})

    return _view(call, name, {role: role for role in ("model", *roles.values())})


def _roles(arguments: list[inspect.Parameter], name: str, usual: tuple[str, ...]) -> dict[str, str]:
    """What to pass for each argument that needs something. Other names get the `usual`, in turn."""
    named = [argument.name for argument in arguments]
    spare = [role for role in usual if role not in named]
    roles = {}
    for argument in arguments:
        positional = argument.kind in (argument.POSITIONAL_ONLY, argument.POSITIONAL_OR_KEYWORD)
        if argument.name in _ROLES:
            roles[argument.name] = argument.name
        elif positional and argument.default is argument.empty:
            if not spare:
                raise ModelError(
                    f"The view `{name}` asks for `{argument.name}`. A view takes `model`, `ax` and "
                    "optionally `run`; it can read values from `model.parameters`. With plain "
                    "values in place of a model, it takes `values` and `ax`."
                )
            roles[argument.name] = spare.pop(0)
    return roles


def _pyplot_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()
