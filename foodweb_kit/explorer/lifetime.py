"""Release widgets that nobody can see any more; ipywidgets would keep them for ever."""

from typing import Any

from . import widgets_private

# For each cell, or widget with a callback, its latest execution and the explorers made in it.
_by_cell: dict[str, tuple[str, list[Any]]] = {}


def parts(widget: Any) -> list[Any]:
    """The widgets that a widget is made of, at every depth."""
    owned = [
        *getattr(widget, "children", ()),
        getattr(widget, "layout", None),
        getattr(widget, "style", None),
    ]
    found = []
    for child in owned:
        if child is not None:
            found += [child, *parts(child)]
    return found


def register(explorer: Any) -> None:
    """Close the explorers left by an earlier run of the cell, or press of the button, at work."""
    running = widgets_private.running_cell()
    if running is None:
        # A script has no page to talk to. Disconnected, the widgets work and can be collected.
        for widget in (explorer, *parts(explorer)):
            widgets_private.disconnect(widget)
        return
    cell, execution = running
    if not cell:
        return  # Nothing says which explorers this one replaces.
    last_execution, explorers = _by_cell.get(cell, (execution, []))
    if last_execution != execution:
        for old in explorers:
            old.close()
        explorers = []
    _by_cell[cell] = execution, [*explorers, explorer]
