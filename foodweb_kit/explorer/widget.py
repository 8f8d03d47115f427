"""The explorer's widget: it turns each move of a control into a new frame."""

import asyncio
import html
import random
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import ipywidgets
import traitlets

from foodweb_kit.equations.model import Model, Preset, as_dict, at_call, current
from foodweb_kit.errors import ModelError
from foodweb_kit.figures.described_figure import drawing

from . import lifetime
from .code_line import CodeLine
from .easel import Easel, Plan
from .frames import Frame
from .panels import Panel, View
from .plain_values import PlainValues, is_whole
from .pulse import Pulse
from .saved_output import SavedOutput
from .settings import UNTURNED, Settings
from .sliders import Control, label, tidy
from .still import HOW_TO_WAKE, Setting, Still
from .widgets_private import PictureInBrowser, css_class

_TRAILS = 4  # Earlier orbits that stay on show after clicks. A choice: more would be a tangle.

# In a drag the words follow the picture by this many seconds, so that the browser paints the
# picture first. It is less than one refresh of a 60 Hz screen.
_WORDS_DELAY = 0.012

# Significant digits, few enough to keep the line of code readable.
_CLICK_DIGITS = 3  # A panel is only a few hundred pixels wide.
_KICK_DIGITS = 6  # A small kick must survive the rounding.

# The degrees that a drag of one panel's width turns a view in space. They are choices by feel.
_TILT = 180
_SPIN = 240


def _kernel_loop() -> asyncio.AbstractEventLoop | None:
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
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
        code_line: CodeLine,
    ) -> None:
        """Put the widgets together. Nothing is solved or drawn until `_show` is called."""
        self._first_model = model
        # A time slider starts at the far end of the run, which may go backwards.
        timed = "t" in ranges and "t" not in model.parameters
        now = max(ranges["t"], key=abs) if timed else None
        first = Settings(model, until, (UNTURNED,) * len(views), now)
        self._settings = first
        self._frame: Frame  # the one on show
        self.error: str | None = None
        self._presets = presets
        self._code_line = code_line
        self._saved_outputs: list[SavedOutput] = []
        self._reads = reading
        self._summary = ""
        self._syncing = False  # True while we, and not the student, are setting the menu
        self._panels: list[Panel] = []
        super().__init__(**css_class("fw-explorer"))
        runs = any(view.runs for view in views)
        words = partial(label, model, runs=runs)
        self._easel = Easel(Plan(views, first, ranges, reading, words, self._line))
        self._twin: Easel | None = None
        self._panels = self._easel.panels

        values = first.values()
        self._controls = {
            name: Control(
                words(name), values[name], ends, partial(self._moved, name), is_whole(model, name)
            )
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
        self._picture = _Picture(arrangement=self._arrangement(self._easel.columns))
        self._picture.on_msg(self._clicked)
        self._reading = ipywidgets.HTML(**css_class("fw-reading"))
        self._code = ipywidgets.HTML(**css_class("fw-code"))
        self.children = [*self._rows(self._buttons(kick)), Pulse()]

    @property
    def model(self) -> Model:
        """The model at the current settings."""
        return self._settings.model

    @property
    def figure(self) -> Any:
        """The Matplotlib figure on show, or None once the explorer is closed."""
        return self._easel.figure if self._panels else None

    def _spare_easel(self) -> Easel:
        """An easel for frames at any settings, which leaves the picture on show alone."""
        if self._twin is None:
            self._twin = self._easel.twin()
        return self._twin

    def _arrangement(self, columns: int) -> dict[str, Any]:
        """What player.js needs to lay out the panels."""
        _, _, width, height = self._panels[0].cell
        views = [
            {"name": view.name, "sets": len(view.sets), "turns": bool(view.projection)}
            for view in (panel.view for panel in self._panels)
        ]
        sizes = {"columns": columns, "width": width, "height": height}
        return sizes | {"views": views, "times": self._easel.plan.ranges.get("t")}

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
        if "t" in self._controls:
            self._controls["t"].widget.add_class("fw-time-control")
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

    def _change(self, values: dict[str, float], wait: bool, dragging: bool = False) -> None:
        self._show(self._settings.at(values), wait, dragging)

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
        self._saved_outputs = []
        self._panels = []
        self._easel = self._twin = self._picture = None  # type: ignore[assignment]

    def _moved(self, name: str, value: float) -> None:
        try:
            self._change({name: value}, wait=False, dragging=True)
        except ModelError as error:  # A typed value that no model can take.
            self.error = str(error)
            self._send_words()

    def _chose(self, change: Any) -> None:
        if not self._syncing and change.new is not None:
            values, until = self._presets[change.new]
            first = self._easel.first
            chosen = replace(self._settings, model=first.model.at(values), trails=())
            self._show(replace(chosen, until=until or first.until), wait=False)

    def _reset(self, _: object) -> None:
        self._show(self._easel.first, wait=False)

    def _clicked(self, _: object, click: dict[str, Any], __: object) -> None:
        panel = self._panels[click["panel"]]
        with drawing:
            if click.get("turn"):
                turns = list(self._settings.turns)
                tilt, spin = turns[click["panel"]]
                turns[click["panel"]] = (
                    tilt + round(_TILT * click["down"]),
                    spin - round(_SPIN * click["across"]),
                )
                self._show(replace(self._settings, turns=tuple(turns)), wait=False)
                self._picture.send({"turned": True})
                return
            place = panel.coordinates(click["across"], click["down"])
        if place is None:
            return
        values = {
            name: tidy(x, _CLICK_DIGITS) for name, x in zip(panel.view.sets, place, strict=False)
        }
        start = {name: max(x, 0) for name, x in values.items() if name in self.model.species}
        settings = self._settings.at(values | start)
        if len(start) > 1 and len(self.model.initial) == len(self.model.species):
            trails = (*settings.trails, tuple(self.model.initial.items()))
            settings = replace(settings, trails=trails[-_TRAILS:])
        self._show(settings, wait=False)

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
                self._show(self._settings, wait=False)

    def _show(self, settings: Settings, wait: bool = True, dragging: bool = False) -> None:
        """Draw the frame for these settings. Unless we `wait`, slow views follow later."""
        with drawing:
            self._frame = self._easel.draw(settings, None if wait else self._later())
            self._settings = settings
            self._summary = self._frame.summary
            self.error = self._frame.error
            self._send_picture()
            loop = _kernel_loop()
            if dragging and loop:
                loop.call_later(_WORDS_DELAY, self._send_words)
            else:
                self._send_words()

    def _sync_controls(self) -> None:
        values = current(self.model)
        shown = self._settings.values()
        for name, control in self._controls.items():
            control.show(shown[name])
        matching = [name for name, preset in self._presets.items() if preset.values == values]
        if self._menu.value not in matching:
            self._syncing = True
            self._menu.value = next(iter(matching), None)
            self._syncing = False

    def _send_picture(self) -> None:
        self._picture.frame = vars(self._frame)
        for output in self._saved_outputs:
            output.outdate(self)

    def _send_words(self) -> None:
        self._sync_controls()
        if self.error:
            error = re.sub("`([^`]+)`", r"<code>\1</code>", html.escape(self.error))
            self._reading.value = f'<span class="fw-error">{error}</span>'
        else:
            self._reading.value = f"<b>{html.escape(self._summary)}</b>"
        self._code.value = f"<code>{html.escape(self._line(), quote=False)}</code>"

    def _line(self, model: Model | None = None) -> str:
        """The code that gives this model, or the one on show, in the student's own names."""
        return self._code_line.giving(model or self.model, self._controls)

    def _still(self) -> Still:
        values = self._settings.values()
        settings = [
            Setting(self._easel.plan.label(name), values[name], control.along)
            for name, control in self._controls.items()
        ]
        reading = self.error or self._summary
        return Still(self.figure, settings, self._frame.caption, reading, self._line())

    def _call(self) -> str:
        """The call that turns the model given to `explore` into the one on show."""
        if isinstance(self.model, PlainValues):
            return repr(self.model)
        first = current(self._first_model)
        now = current(self.model)
        return at_call({k: v for k, v in now.items() if k in self._controls or v != first.get(k)})

    def __repr__(self) -> str:
        if not self._panels:
            return "A closed explorer."
        return f"Explorer at {self._call()}: {self.error or self._summary}".removesuffix(": ")

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for pages that cannot run it."""
        data, metadata = self._still().output(HOW_TO_WAKE) if self._panels else ({}, {})
        live = super()._repr_mimebundle_(**options) if self.comm else {}
        return data | live | {"text/plain": repr(self)}, metadata
