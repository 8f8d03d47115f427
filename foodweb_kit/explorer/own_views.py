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

_ROLES = ("model", "run", "ax", "ax3d")


def own_view(function: Callable[..., Any]) -> View:
    """Arguments named in `_ROLES` get those things; others get the model, then the axes."""
    name = getattr(function, "__name__", "own")
    roles = _roles(function, name)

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


def _roles(function: Callable[..., Any], name: str) -> dict[str, str]:
    """What to pass for each argument that needs something."""
    arguments = inspect.signature(function).parameters
    spare = [role for role in ("model", "ax") if role not in arguments]
    roles = {}
    for argument in arguments.values():
        positional = argument.kind in (argument.POSITIONAL_ONLY, argument.POSITIONAL_OR_KEYWORD)
        if argument.name in _ROLES:
            roles[argument.name] = argument.name
        elif positional and argument.default is argument.empty:
            if not spare:
                raise ModelError(
                    f"The view `{name}` asks for `{argument.name}`. A view takes `model`, `ax` and "
                    "optionally `run`; it can read values from `model.parameters`."
                )
            roles[argument.name] = spare.pop(0)
    return roles


def _pyplot_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()
