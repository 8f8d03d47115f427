"""Release widgets that nobody can see any more; ipywidgets would keep them for ever."""

from typing import Any

import ipywidgets
from IPython import get_ipython

# For each cell, its latest execution and the explorers made in it.
_by_cell: dict[str, tuple[str, list[Any]]] = {}


def parts(widget: Any) -> list[Any]:
    """The widgets that a widget is made of, at every depth."""
    owned = [
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ]
    return [x for child in owned if child is not None for x in (child, *parts(child))]


def register(explorer: Any) -> None:
    """Close the explorers left by an earlier run of the cell that is making this one."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None:
        # A script has no page to talk to. Disconnected, the widgets work and can be collected.
        for widget in (explorer, *parts(explorer)):
            ipywidgets.Widget.close(widget)
            vars(widget).pop("_repr_mimebundle_", None)
        return
    request = kernel.get_parent()
    cell = request.get("metadata", {}).get("cellId") or request.get("content", {}).get("code", "")
    execution = request.get("header", {}).get("msg_id", "")
    if cell not in _by_cell or _by_cell[cell][0] != execution:
        for old in _by_cell.get(cell, ("", []))[1]:
            old.close()
        _by_cell[cell] = execution, []
    _by_cell[cell][1].append(explorer)
