"""The explorer's widget: it turns each move of a control into a new frame."""

import asyncio
import html
import random
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import ipywidgets
import traitlets

from foodweb_kit.arguments import number, shorten
from foodweb_kit.equations.model import Model, Preset, as_dict, at_call, current
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.figures.described_figure import drawing
from foodweb_kit.figures.scene import Scene

from . import lifetime
from .panels import Panel, View, affordable, make_panels
from .sliders import Control, label, tidy
from .summary import summary
from .widgets_private import PictureInBrowser, css_class

# The solver's steps for one frame. A choice: with more, a bad slider position could freeze the
# page, and with fewer, long runs would be cut short.
_MAX_STEPS = 60_000

_TRAILS = 4  # Earlier orbits that stay on show after clicks. A choice: more would be a tangle.

# The seconds without a move that count as a pause in a drag. A choice: several frames long, but
# short enough that the slow panels seem to follow at once.
_PAUSE = 0.15

# In a drag the words follow the picture by this many seconds, so that the browser paints the
# picture first. It is less than one refresh of a 60 Hz screen.
_WORDS_DELAY = 0.012

# Significant digits, few enough to keep the line of code readable.
_CLICK_DIGITS = 3  # A panel is only a few hundred pixels wide.
_KICK_DIGITS = 6  # A small kick must survive the rounding.

_LONGEST_ERROR = 200  # characters of a view's own error, about two lines


def _kernel_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None


def _draw(panel: Panel, scene: Scene) -> str | None:
    """Draw a panel, and say what went wrong if anything did."""
    try:
        panel.draw(scene)
    except (ModelError, SolverError) as error:
        return str(error)
    except Exception as error:  # A callback's traceback would be shown nowhere.
        one_line = " ".join(str(error).split())
        reason = shorten(f"{type(error).__name__}: {one_line}", _LONGEST_ERROR)
        return f"The view `{panel.view.name}` failed with {reason}"
    return None


class _Picture(PictureInBrowser):
    """The panels' layers and descriptions, kept in step with the page."""

    arrangement = traitlets.Dict().tag(sync=True)
    frame = traitlets.Dict().tag(sync=True)


class Explorer(ipywidgets.VBox):
    """The widget that `explore` returns.

    Attributes:
        model: The model at the current settings.
        figure: The Matplotlib figure on show.
        error: A sentence on what went wrong at these settings, or None.
    """

    def __init__(
        self,
        model: Model,
        ranges: dict[str, tuple[float, float]],
        views: list[View],
        until: float,
        presets: dict[str, Preset],
        kick: float | None,
        reading: bool,
    ) -> None:
        """Put the widgets together. Nothing is solved or drawn until `_show` is called."""
        self.model = self._first_model = model
        self.error: str | None = None
        self._until = self._first_until = until
        # A time slider starts at the far end of the run, which may go backwards.
        self._now = self._first_now = max(ranges["t"], key=abs) if "t" in ranges else None
        self._presets = presets
        self._reads = reading
        self._summary = ""
        self._syncing = False  # True while we, and not the student, are setting the menu
        self._catching_up: asyncio.TimerHandle | None = None
        self._trails: list[dict[str, float]] = []  # the starts of earlier orbits
        self._panels: list[Panel] = []
        super().__init__(**css_class("fw-explorer"))
        with drawing:
            self.figure, self._panels, columns = make_panels(views)

        runs = any(view.runs for view in views)
        values = self._values()
        self._controls = {
            name: Control(label(model, name, runs), values[name], ends, partial(self._moved, name))
            for name, ends in ranges.items()
        }
        self._menu = ipywidgets.Dropdown(
            options=list(presets),
            value=None,
            description="preset",
            layout={"width": "auto"},
            style={"description_width": "initial"},
        )
        self._menu.observe(self._chose, "value")
        self._picture = _Picture(arrangement=self._arrangement(columns))
        self._picture.on_msg(self._clicked)
        self._reading = ipywidgets.HTML(**css_class("fw-reading"))
        self._code = ipywidgets.HTML(**css_class("fw-code"))
        self.children = self._rows(self._buttons(kick))

    def _arrangement(self, columns: int) -> dict[str, Any]:
        """What player.js needs to lay out the panels."""
        _, _, width, height = self._panels[0].cell
        views = [
            {"name": view.name, "clickable": bool(view.sets), "turns": bool(view.projection)}
            for view in (panel.view for panel in self._panels)
        ]
        return {"columns": columns, "width": width, "height": height, "views": views}

    def _buttons(self, kick: float | None) -> list[ipywidgets.Button]:
        reset = ipywidgets.Button(description="Reset", layout={"width": "70px"})
        reset.on_click(self._reset)
        if not kick:
            return [reset]
        perturb = ipywidgets.Button(description="Perturb", layout={"width": "80px"})
        # Seeded, so that a whole class sees the same kicks.
        perturb.on_click(partial(self._perturb, kick, random.Random(0)))
        return [perturb, reset]

    def _rows(self, buttons: list[ipywidgets.Button]) -> list[ipywidgets.Widget]:
        """The parts of the explorer, from top to bottom."""
        sliders = [control.widget for control in self._controls.values()]
        menu = [self._menu] if self._presets else []
        if self._reads:
            top = ipywidgets.Box(sliders, **css_class("fw-controls"))
            status = ipywidgets.Box([self._reading, *menu, *buttons], **css_class("fw-status"))
            return [top, status, self._picture, self._code]
        # With no summary, the row that shows errors would be a gap above the picture.
        top = ipywidgets.Box(sliders + menu, **css_class("fw-controls"))
        status = ipywidgets.Box([self._code, self._reading, *buttons], **css_class("fw-status"))
        return [top, self._picture, status]

    def set(self, values: Mapping[str, float] | None = None, /, **more: float) -> None:
        """Move to other parameter or initial values, as in `set(K=5)`, and redraw."""
        if not self._panels:
            raise ModelError("This explorer is closed. Run its cell again for a new one.")
        self._change(as_dict(values, "set") | more, wait=True)

    def _values(self) -> dict[str, float]:
        return current(self.model) | ({} if self._now is None else {"t": self._now})

    def _change(self, values: dict[str, float], wait: bool, dragging: bool = False) -> None:
        now = self._now
        if now is not None and "t" in values:
            now = number(values.pop("t"), "t")
        model = self.model.at(values)  # A value that is refused must leave the time as it was.
        self._now = now
        self._show(model, wait, dragging)

    def _perturb(self, size: float, chance: random.Random, _: object) -> None:
        kicked = {}
        for name, density in self.model.initial.items():
            factor = 1 + chance.choice([-size, size])
            kicked[name] = tidy(density * factor if density else size, _KICK_DIGITS)
        self._change(kicked, wait=False)

    def close(self) -> None:
        """Take the explorer off the page and free its figure."""
        super().close()
        for widget in lifetime.parts(self):
            widget.close()
        self.children = []
        self._panels = []
        self.figure = self._picture = None  # type: ignore[assignment]

    def _moved(self, name: str, value: float) -> None:
        try:
            self._change({name: value}, wait=False, dragging=True)
        except ModelError as error:  # A typed value that no model can take.
            self.error = str(error)
            self._send_words()

    def _chose(self, change: Any) -> None:
        if not self._syncing and change.new is not None:
            values, until = self._presets[change.new]
            self._start_over(self._first_model.at(values), until or self._first_until)

    def _reset(self, _: object) -> None:
        self._now = self._first_now
        self._start_over(self._first_model, self._first_until)

    def _start_over(self, model: Model, until: float) -> None:
        self._until = until
        self._trails = []
        for panel in self._panels:
            panel.forget_limits()
        self._show(model, wait=False)

    def _clicked(self, _: object, click: dict[str, Any], __: object) -> None:
        panel = self._panels[click["panel"]]
        with drawing:
            if click.get("turn"):
                panel.turn(click["across"], click["down"])
                self._send_picture()
                self._picture.send({"turned": True})
                return
            place = panel.coordinates(click["across"], click["down"])
        if place is None:
            return
        values = {
            name: tidy(x, _CLICK_DIGITS) for name, x in zip(panel.view.sets, place, strict=False)
        }
        start = {name: max(x, 0) for name, x in values.items() if name in self.model.species}
        if len(start) > 1 and len(self.model.initial) == len(self.model.species):
            self._trails = [*self._trails, self.model.initial][-_TRAILS:]
        self._show(self.model.at(values | start), wait=False)

    def _later(self) -> Callable[[], None]:
        """A way for another thread to ask for a redraw, on the kernel's thread if there is one."""
        loop = _kernel_loop()
        if loop is None:
            return self._redraw

        def ask() -> None:
            loop.call_soon_threadsafe(self._redraw)

        return ask

    def _redraw(self) -> None:
        with drawing:
            if self._panels:
                self._show(self.model, wait=False)

    def _show(self, model: Model, wait: bool = True, dragging: bool = False) -> None:
        """Draw a model. In a drag, panels that would make the picture lag wait for a pause."""
        with drawing:
            self.model = model
            loop = _kernel_loop()
            if self._catching_up:
                self._catching_up.cancel()
            redraw = None if wait else self._later()
            scene = Scene(model, self._until, self._trails, _MAX_STEPS, redraw, self._now)
            due = affordable(self._panels) if dragging and loop else self._panels
            if loop and len(due) < len(self._panels):
                self._catching_up = loop.call_later(_PAUSE, self._redraw)
            outcomes = [_draw(panel, scene) for panel in due]
            problems = [problem for problem in outcomes if problem]
            self._summary = summary(scene) if self._reads else ""
            self.error = str(scene.failure) if scene.failure else next(iter(problems), None)
            self._send_picture()
            if dragging and loop:
                loop.call_later(_WORDS_DELAY, self._send_words)
            else:
                self._send_words()

    def _sync_controls(self) -> None:
        values = current(self.model)
        shown = self._values()
        for name, control in self._controls.items():
            control.show(shown[name])
        matching = [name for name, preset in self._presets.items() if preset.values == values]
        if self._menu.value not in matching:
            self._syncing = True
            self._menu.value = next(iter(matching), None)
            self._syncing = False

    def _send_picture(self) -> None:
        panels = [
            {
                "back": panel.back,
                "front": panel.front,
                "label": f"{panel.ax.get_label() or panel.view.name} {self._summary}",
                "guide": panel.guide,
            }
            for panel in self._panels
        ]
        self._picture.frame = {"panels": panels}

    def _send_words(self) -> None:
        self._sync_controls()
        if self.error:
            error = re.sub("`([^`]+)`", r"<code>\1</code>", html.escape(self.error))
            self._reading.value = f'<span class="fw-error">{error}</span>'
        else:
            self._reading.value = f"<b>{html.escape(self._summary)}</b>"
        self._code.value = f"<code>{html.escape(self._call(), quote=False)}</code>"

    def _call(self) -> str:
        """The call that turns the model given to `explore` into the one on show."""
        first = current(self._first_model)
        now = current(self.model)
        return at_call({k: v for k, v in now.items() if k in self._controls or v != first.get(k)})

    def __repr__(self) -> str:
        if not self._panels:
            return "A closed explorer."
        return f"Explorer at {self._call()}: {self.error or self._summary}".removesuffix(": ")

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for pages that cannot run it."""
        data, metadata = self.figure._repr_mimebundle_() if self._panels else ({}, {})
        live = super()._repr_mimebundle_(**options) if self.comm else {}
        return data | live | {"text/plain": repr(self)}, metadata
