"""Keep a still of each explorer in the notebook, for the day when it is opened with no kernel.

A saved notebook holds only a reference to a widget, which JupyterLab reports as an error once the
kernel has gone. So an explorer, or a box with explorers in it, is shown as two outputs: the widget,
and then the stills, which are renewed at each pause. The styles in page/still.css travel with the
stills and let only one of the two outputs be seen. An untrusted notebook loses those styles, but
it also ignores the widget, as an export does.

Other front ends, and tools that run a notebook with no page, get an ordinary single output.
"""

import asyncio
import html
from typing import Any

import ipywidgets
from IPython import get_ipython
from IPython.display import DisplayHandle, display

from . import lifetime, widgets_private
from .page_code import joined
from .still import HOW_TO_WAKE, Still

# The seconds without a change after which the stills are drawn again. A choice: drawing them
# holds up the kernel, so it should not fall between the moves of a drag, but it must be over
# before a hand can get from the slider to Save.
_PAUSE = 0.5

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_NOTHING = "<span></span>"  # Shown in place of the widget by whatever cannot run it.


class SavedOutput:
    """The output that holds the stills of some explorers."""

    def __init__(self, explorers: list[Any]) -> None:
        self._explorers = explorers
        self._pictures = {explorer: _picture(explorer._still()) for explorer in explorers}
        self._changed: set[Any] = set()
        self._handle = DisplayHandle()
        self._loop = asyncio.get_running_loop()
        self._timer: asyncio.TimerHandle | None = None

    def show(self) -> None:
        """Add the output to the running cell."""
        data, metadata = self._bundle()
        self._handle.display(data, metadata=metadata, raw=True)
        for explorer in self._explorers:
            explorer._saved_outputs.append(self)

    def outdate(self, explorer: Any) -> None:
        """Note that an explorer has changed. Any thread may call this, and it draws nothing."""
        self._loop.call_soon_threadsafe(self._wait_for_pause, explorer)

    def _wait_for_pause(self, explorer: Any) -> None:
        self._changed.add(explorer)
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(_PAUSE, self._renew)

    def _renew(self) -> None:
        still_open = [explorer for explorer in self._changed if explorer.comm]
        self._changed.clear()
        for explorer in still_open:
            self._pictures[explorer] = _picture(explorer._still())
        if still_open:
            data, metadata = self._bundle()
            self._handle.update(data, metadata=metadata, raw=True)

    def _bundle(self) -> tuple[dict[str, Any], dict[str, Any]]:
        pictures = list(self._pictures.values())
        figures = "".join(data["text/html"] for data, _ in pictures)
        page = (
            f'<div class="fw-still"><style>{joined("still.css")}</style>{figures}'
            f'<p class="fw-wake"><em>{html.escape(HOW_TO_WAKE)}</em></p></div>'
        )
        words = "\n".join(data["text/plain"] for data, _ in pictures)
        # An export to PDF cannot use HTML. It takes the plain image, of which an output has one.
        first, metadata = pictures[0]
        return first | {"text/html": page, "text/plain": words}, metadata


def _picture(still: Still) -> tuple[dict[str, Any], dict[str, Any]]:
    """A still as an output, with a form in HTML: only there does an export keep its description."""
    data, metadata = still.output()
    shown = metadata["image/png"]
    words = ". ".join(part for part in (still.caption, still.reading) if part)
    data["text/html"] = (
        f'<p><img src="data:image/png;base64,{data["image/png"]}" width="{shown["width"]}" '
        f'alt="{html.escape(shown["alt"])}"></p>'
        f"<p>{_as_text(words)}<br><code>{html.escape(still.code)}</code></p>"
    )
    return data, metadata


def _as_text(words: str) -> str:
    """Words as HTML in which no formula can start: MathJax does not look across elements."""
    return html.escape(words).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def watch_displays() -> None:
    """Have IPython bring every box of widgets to `_display`, since any may hold an explorer."""
    shell: Any = get_ipython()
    if shell is not None:
        shell.display_formatter.ipython_display_formatter.for_type(ipywidgets.Box, _display)


def _display(box: Any) -> None:
    inside = [box, *lifetime.parts(box)]
    explorers = [part for part in inside if hasattr(part, "_saved_outputs") and part.comm]
    own_way = getattr(box, "_ipython_display_", None)
    if own_way:
        own_way()
    elif explorers and box.comm and widgets_private.cell_is_in_jupyter_lab():
        stills = SavedOutput(explorers)
        view = widgets_private.plain_output(box)[_WIDGET_VIEW]
        display({_WIDGET_VIEW: view, "text/html": _NOTHING}, raw=True)
        stills.show()
    else:
        raise NotImplementedError  # IPython's sign to show it in the usual way.
