"""`explore`: sliders joined to live pictures of a model."""

import asyncio
import html
import random
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from foodweb_kit.arguments import number, shorten
from foodweb_kit.data.fit import Fit, started
from foodweb_kit.data.table import Table
from foodweb_kit.equations.model import Model, Preset, as_dict, at_call, current, system_for
from foodweb_kit.errors import ModelError, SolverError
from foodweb_kit.figures import style
from foodweb_kit.figures.scene import Scene, horizon
from foodweb_kit.solvers.simulate import checked_until

from . import lifetime
from .panels import Panel, affordable, make_panels
from .sliders import Control, label, slider_ranges, tidy
from .views import View, make_view, observed

MAX_VIEWS = 6
_MAX_STEPS = 60_000  # for one frame, so that no slider position can freeze the page
_TRAILS = 4
_PAUSE = 0.15  # seconds


def explore(
    model: Model,
    sliders: Mapping[str, tuple[float, float] | None] | Iterable[str] | None = None,
    views: Sequence[Any] | None = None,
    *,
    until: float | None = None,
    presets: Mapping[str, Mapping[str, float]] | None = None,
    perturb: float | None = None,
    reading: bool = True,
) -> "Explorer":
    """Show a model with sliders. End a notebook cell with this call to see it.

    Args:
        model: The model, at the values from which to start.
        sliders: Parameters or species with their ranges, such as `{"K": (0.5, 5)}`, or just
            their names. By default, the first twelve. "t" moves a marker through the run.
        views: A panel for each of "time", "log", "phase", "surfaces", "network", "eigenvalues",
            "trace_determinant", "singular", "bifurcation", "orbit_diagram", "regimes" or
            "basins"; for a diagram, map, table or fit; or for a function of your own,
            `view(model, ax)`, which may also take `run`, and `ax3d` in place of `ax`. A tuple
            such as `("bifurcation", "P")` says what to show, and `("time", {"ylim": (0, 10)})`
            holds an axis still. By default, time and phase.
        until: How long each run lasts. By default, a time that suits the model.
        presets: Named settings for a menu, such as `{"rich": {"K": 4}}`. A catalogue model
            brings its own; `{}` hides them.
        perturb: Adds a button that kicks the initial state. Each species changes by this
            fraction, up or down at random, and each absent one arrives at this density.
        reading: Whether to sum up the model's state in a line above the pictures.
    """
    system = system_for(model, "explore")
    if views is None:
        timed = ["time"] if model.initial or not system.autonomous else []
        views = timed + (["phase"] if system.autonomous or len(model.species) > 1 else [])
        views = ["network", "time"] if model._metadata.places and model.initial else views
    wanted = list(views) if isinstance(views, list | tuple) else [views]
    if not 0 < len(wanted) <= MAX_VIEWS:
        raise ModelError(f'Give 1 to {MAX_VIEWS} views, such as views=["time", "phase"].')
    menu = dict(model._metadata.presets) if presets is None else {}
    for name, values in as_dict(presets, "presets").items():
        menu[name] = Preset(current(model.at(values)))
    if until is not None:
        until = checked_until(until)
        menu = {name: Preset(preset.values) for name, preset in menu.items()}
    for k, view in enumerate(wanted):
        source, *options = view if isinstance(view, list | tuple) and view else [view]
        if isinstance(source, Table | Fit):
            wanted[k] = (data := observed(source, model), *options)
            model, until = started(model, data), until or float(data.elapsed[-1])
            menu = {name: Preset(preset.values) for name, preset in menu.items()}
    until = until or horizon(model)
    ranges = slider_ranges(model, sliders, until)
    made = [
        make_view(view, model, {x: y for x, y in ranges.items() if x != "t"}) for view in wanted
    ]
    if any(view.name == "network" for view in made):
        ranges = ranges | slider_ranges(model, {"t": ranges.get("t")}, until)
    if perturb is not None and not 0 < number(perturb, "perturb") < 1:
        raise ModelError(f"`perturb` is {perturb}: give a fraction between 0 and 1, such as 0.05.")
    return Explorer(model, ranges, made, until, menu, perturb, reading)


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
        reason = shorten(f"{type(error).__name__}: {' '.join(str(error).split())}", 200)
        return f"The view `{panel.view.name}` failed with {reason}"
    return None


class _Picture(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("picture.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("picture.css").read_text(encoding="utf-8")
    arrangement = traitlets.Dict().tag(sync=True)
    backs = traitlets.List[str]().tag(sync=True)
    fronts = traitlets.List[str]().tag(sync=True)
    descriptions = traitlets.List[str]().tag(sync=True)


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
        self._reads = reading
        self._catching_up: asyncio.TimerHandle | None = None
        self._now = self._first_now = max(ranges["t"], key=abs) if "t" in ranges else None
        self.model, self._until = self._first = model, until
        self.error: str | None = None
        self._presets, self._syncing = presets, False
        self._trails: list[dict[str, float]] = []
        self._panels: list[Panel] = []
        super().__init__(_dom_classes=["fw-explorer"])
        with style.drawing:
            self.figure, self._panels, columns = make_panels(views)

        runs = any(view.runs for view in views)
        self._controls = {
            name: Control(
                label(model, name, runs),
                self._values()[name],
                ends,
                partial(self._moved, name),
            )
            for name, ends in ranges.items()
        }
        options = {"layout": {"width": "auto"}, "style": {"description_width": "initial"}}
        self._menu = ipywidgets.Dropdown(
            options=list(presets), value=None, description="preset", **options
        )
        self._menu.observe(self._chose, "value")
        reset = ipywidgets.Button(description="Reset", layout={"width": "70px"})
        reset.on_click(self._reset)
        buttons = [reset]
        if kick:
            buttons.insert(0, ipywidgets.Button(description="Perturb", layout={"width": "80px"}))
            buttons[0].on_click(partial(self._perturb, kick, random.Random(0)))

        width, height = self._panels[0].cell[2:]
        listing = [
            {"name": x.name, "clickable": bool(x.sets), "turns": bool(x.projection)} for x in views
        ]
        arrangement = {"columns": columns, "width": width, "height": height, "views": listing}
        self._picture = _Picture(arrangement=arrangement)
        self._picture.on_msg(self._clicked)
        self._reading = ipywidgets.HTML(_dom_classes=["fw-reading"])
        self._code = ipywidgets.HTML(_dom_classes=["fw-code"])
        sliders = [control.widget for control in self._controls.values()]
        menu = [self._menu] if presets else []
        # With no summary, the row that shows errors would be a gap above the picture.
        above, beside = (
            (sliders, [self._reading, *menu])
            if reading
            else (sliders + menu, [self._code, self._reading])
        )
        top = ipywidgets.Box(above, _dom_classes=["fw-controls"])
        status = ipywidgets.Box(beside + buttons, _dom_classes=["fw-status"])
        self.children = (
            [top, status, self._picture, self._code] if reading else [top, self._picture, status]
        )
        self._show(model)
        lifetime.register(self)

    def set(self, values: Mapping[str, float] | None = None, /, **more: float) -> None:
        """Move to other parameter or initial values, as in `set(K=5)`, and redraw."""
        if not self._panels:
            raise ModelError("This explorer is closed. Run its cell again for a new one.")
        self._change(as_dict(values, "set") | more, wait=True)

    def _values(self) -> dict[str, float]:
        return current(self.model) | ({} if self._now is None else {"t": self._now})

    def _change(self, values: dict[str, float], wait: bool, dragging: bool = False) -> None:
        now = number(values.pop("t"), "t") if "t" in values and self._now is not None else self._now
        model, self._now = self.model.at(values), now
        self._show(model, wait, dragging)

    def _perturb(self, size: float, chance: random.Random, _: object) -> None:
        start = self.model.initial.items()
        kicked = {x: y * (1 + chance.choice([-size, size])) or size for x, y in start}
        self._change({x: tidy(y, 6) for x, y in kicked.items()}, wait=False)

    def close(self) -> None:
        """Take the explorer off the page and free its figure."""
        super().close()
        for widget in lifetime.parts(self):
            widget.close()
        self.children, self._panels = [], []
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
            self._start_over(self._first[0].at(values), until or self._first[1])

    def _reset(self, _: object) -> None:
        self._now = self._first_now
        self._start_over(*self._first)

    def _start_over(self, model: Model, until: float) -> None:
        self._until, self._trails = until, []
        for panel in self._panels:
            panel.forget_limits()
        self._show(model, wait=False)

    def _clicked(self, _: object, click: dict[str, Any], __: object) -> None:
        panel = self._panels[click["panel"]]
        with style.drawing:
            if click.get("turn"):
                panel.turn(click["across"], click["down"])
                self._send_picture()
                self._picture.send({"turned": True})
                return
            place = panel.coordinates(click["across"], click["down"])
        if place is None:
            return
        values = {name: tidy(x, 3) for name, x in zip(panel.view.sets, place, strict=False)}
        start = {name: max(x, 0) for name, x in values.items() if name in self.model.species}
        if len(start) > 1 and len(self.model.initial) == len(self.model.species):
            self._trails = [*self._trails, self.model.initial][-_TRAILS:]
        self._show(self.model.at(values | start), wait=False)

    def _later(self) -> Callable[[], None]:
        """A way for another thread to ask for a redraw, on the kernel's thread if there is one."""
        loop = _kernel_loop()
        return self._redraw if loop is None else lambda: loop.call_soon_threadsafe(self._redraw)  # type: ignore[return-value]

    def _redraw(self) -> None:
        with style.drawing:
            if self._panels:
                self._show(self.model, wait=False)

    def _show(self, model: Model, wait: bool = True, dragging: bool = False) -> None:
        """Draw a model. In a drag, panels that would make the picture lag wait for a pause."""
        with style.drawing:
            self.model, loop = model, _kernel_loop()
            if self._catching_up:
                self._catching_up.cancel()
            redraw = None if wait else self._later()
            scene = Scene(model, self._until, self._trails, _MAX_STEPS, redraw, self._now)
            due = affordable(self._panels) if dragging and loop else self._panels
            if loop and len(due) < len(self._panels):
                self._catching_up = loop.call_later(_PAUSE, self._redraw)
            problems = [problem for panel in due if (problem := _draw(panel, scene))]
            self._summary = scene.reading() if self._reads else ""
            self.error = str(scene.failure) if scene.failure else next(iter(problems), None)
            self._send_picture()
            if dragging and loop:  # The browser paints sooner if the words come a moment later.
                loop.call_later(0.012, self._send_words)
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
        with self._picture.hold_sync():
            self._picture.backs = [panel.back for panel in self._panels]
            self._picture.fronts = [panel.front for panel in self._panels]
            self._picture.descriptions = [
                f"{panel.ax.get_label() or panel.view.name} {self._summary}"
                for panel in self._panels
            ]

    def _send_words(self) -> None:
        self._sync_controls()
        error = re.sub("`([^`]+)`", r"<code>\1</code>", html.escape(self.error or ""))
        reading = error and f'<span class="fw-error">{error}</span>'
        self._reading.value = reading or f"<b>{html.escape(self._summary)}</b>"
        self._code.value = f"<code>{html.escape(self._call(), quote=False)}</code>"

    def _call(self) -> str:
        """The call that turns the model given to `explore` into the one on show."""
        first, now = current(self._first[0]), current(self.model)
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
