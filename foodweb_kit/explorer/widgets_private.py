"""Every use of a private or undocumented part of ipywidgets, anywidget and IPython.

A new release may drop any of these without warning. tests/explorer/test_widgets_private.py says
which has gone.
"""

from typing import Any

import anywidget
import ipywidgets
from IPython import get_ipython

from .page_code import LIVE_SCRIPTS, PLAYER_SCRIPTS, joined


class PictureInBrowser(anywidget.AnyWidget):
    """A widget that the files in `page` put on the page."""

    _esm = joined(*PLAYER_SCRIPTS, *LIVE_SCRIPTS)
    _css = joined("player.css", "controls.css")


class PulseInBrowser(anywidget.AnyWidget):
    """A widget that says on the page when the kernel has stopped."""

    _esm = joined("pulse.js")
    _css = joined("pulse.css")


def plain_output(widget: Any) -> dict[str, Any]:
    """The output that ipywidgets itself would make of a widget."""
    return ipywidgets.Widget._repr_mimebundle_(widget)


def css_class(name: str) -> dict[str, Any]:
    """The keyword that gives a new widget a class. `add_class` would cost another message."""
    return {"_dom_classes": [name]}


def set_by_browser(widget: Any) -> bool:
    """Whether the change of `value` that is being observed came from the page, not from Python."""
    return "value" in widget._property_lock


def disconnect(widget: Any) -> None:
    """Cut a widget's line to the page, but leave it working and able to show itself."""
    ipywidgets.Widget.close(widget)
    # Closing hides the method that displays a widget behind an attribute that is None.
    vars(widget).pop("_repr_mimebundle_", None)


def running_cell() -> tuple[str, str] | None:
    """What identifies the running cell or widget, and this execution of it. None in a script."""
    kernel = getattr(get_ipython(), "kernel", None)
    if kernel is None:
        return None
    request = kernel.get_parent()
    content = request.get("content", {})
    # A front end that does not say which cell it is still sends the cell's code. A widget's
    # callback has neither, but its message names the widget.
    cell = request.get("metadata", {}).get("cellId") or content.get("code")
    cell = cell or content.get("comm_id", "")
    execution = request.get("header", {}).get("msg_id", "")
    return cell, execution


def cell_is_in_jupyter_lab() -> bool:
    """Whether JupyterLab or Notebook 7 asked for the running cell. Only they list deleted cells."""
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel is not None and "deletedCells" in kernel.get_parent().get("metadata", {})
