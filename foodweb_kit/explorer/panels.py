"""Draw an explorer's panels quickly, with the same Matplotlib code as a still figure.

Most of the cost of a Matplotlib figure is in its ticks and labels, and in turning it into
pixels. So each panel is sent as two SVG layers for the browser to paint: the frame, redrawn
only when it changes, and the data.
"""

import io
import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import RendererSVG

from foodweb_kit.figures import live_axes, matplotlib_private, style
from foodweb_kit.figures.axes import dress
from foodweb_kit.figures.axis_limits import Ends, padded, show_range, surveyor
from foodweb_kit.figures.described_figure import DescribedFigure
from foodweb_kit.figures.key import is_key
from foodweb_kit.figures.scene import Scene

from .guides import guide
from .settings import UNTURNED, Turn
from .svg import DETAIL, strokes

_WINDOW = re.compile(r'width="[^"]*" height="[^"]*" viewBox="[^"]*"')
_SVG = 'xmlns="http://www.w3.org/2000/svg"'

# Matplotlib names the shapes and clips in an SVG file by a hash of them, and of a random salt
# unless it is given one.
_SVG_SETTINGS = {"svg.hashsalt": "foodweb_kit", "path.simplify_threshold": DETAIL}

# For each number of views, how many stand in a row; and for each length of row, a panel's width.
_COLUMNS = {1: 1, 2: 2, 3: 3, 4: 2, 5: 3, 6: 3}
_WIDTHS = {1: 6.2, 2: 4.6, 3: 3.3}  # inches
_HEIGHT = 3.4
_HEIGHT_IN_SPACE = 4.7  # A view in space is square, so it needs this to fill its panel's width.

# The inches to the left, below, to the right and above: for ticks and labels, and for the key.
_MARGINS = (0.76, 0.5, 0.22, 0.55)
# As a box turns, the label of its upright axis swings out to either side, further to the right.
_MARGINS_IN_SPACE = (0.45, 0.48, 0.56, 0.3)
_MARGINS_IF_BARE = (0.12, 0.1, 0.02, 0.55)

_OVERHEAD = 90  # Tilted further, the view would be upside down.


@dataclass(frozen=True)
class View:
    """How to fill one panel.

    Attributes:
        sets: The names whose values a click sets, from its x and its y.
        foreign: Whether a student's code draws it, and may leave anything behind on the axes.
        bare: Whether it has no ticks or labels to leave room for.
        runs: Whether it is given a run, so that a species' slider sets where that starts.
        fixed: The limits that were asked for, by axis.
        log: Whether it is a time series on a logarithmic scale.
    """

    name: str
    draw: Callable[[Scene, Axes], None]
    sets: tuple[str, ...] = ()
    projection: str | None = None
    foreign: bool = False
    bare: bool = False
    runs: bool = True
    fixed: dict[str, tuple[float, float]] = field(default_factory=dict)
    log: bool = False


def make_panels(views: Sequence[View]) -> tuple[DescribedFigure, list["Panel"], int]:
    """One figure with a panel for each view, and the number of panels in a row."""
    columns = _COLUMNS[len(views)]
    height = _HEIGHT
    if any(view.projection for view in views):
        columns = min(columns, 2)
        height = _HEIGHT_IN_SPACE
    rows = math.ceil(len(views) / columns)
    width = _WIDTHS[columns]
    # At one dot to the point, Matplotlib's pixels are SVG's units.
    size = (columns * width, rows * height)
    figure = DescribedFigure(figsize=size, dpi=style.POINTS_PER_INCH)
    panels = []
    for i, view in enumerate(views):
        row, column = divmod(i, columns)
        rows_below = rows - 1 - row
        panels.append(Panel(figure, view, (column * width, rows_below * height, width, height)))
    return figure, panels, columns


class _Answered(Exception):
    """A view has said what an axis must show, so the rest of its drawing can be skipped."""

    def __init__(self, ends: Ends) -> None:
        self.ends = ends


def _margins(view: View) -> tuple[float, float, float, float]:
    if view.projection:
        return _MARGINS_IN_SPACE
    return _MARGINS_IF_BARE if view.bare else _MARGINS


class Panel:
    """One view's axes, and its latest SVG layers `back` and `front`.

    `cell` is its left, bottom, width and height within the figure, in inches.
    """

    def __init__(self, figure: Any, view: View, cell: tuple[float, float, float, float]) -> None:
        self.figure = figure
        self.view = view
        self.cell = cell
        x, y, width, height = cell
        left, bottom, right, top = _margins(view)
        inches = (x + left, y + bottom, width - left - right, height - bottom - top)
        self.position = inches / np.tile(figure.get_size_inches(), 2)
        self.ax = figure.add_axes(self.position, projection=view.projection)
        dress(self.ax)
        if not view.foreign:
            live_axes.make_live(self.ax, view.fixed)
        self.extra_axes: list[Any] = []
        self.signature: object = None
        self.back = self.front = ""
        self.guide: dict[str, Any] = {}
        self._new_angle = self._own_angle = self._angle()

    def hold(self, spreads: live_axes.Limits) -> None:
        """Have the axes leave room for these spreads of data."""
        if not self.view.foreign:
            live_axes.held_spreads[self.ax] = spreads

    def need(self, scene: Scene, axis: str) -> Ends | None:
        """What the view asks an axis to show for a scene, if it asks."""

        def report(asked: str, ends: Ends) -> None:
            if asked == axis:
                raise _Answered(ends)

        token = surveyor.set(report)
        try:
            self.view.draw(scene, self.ax)
        except _Answered as answer:
            return answer.ends
        finally:
            surveyor.reset(token)
            self._empty()
        return None

    def draw(self, scene: Scene, turn: Turn = UNTURNED) -> None:
        """Redraw the view. If that fails the panel is left empty."""
        try:
            self._empty()
            self._fill(scene)
            if scene.failure and not self.view.foreign:
                # With no run a view may set no limits or key, and so be left with the last ones.
                self._wipe()
                self._fill(scene)
            self._own_angle = self._angle()
            self._scene = scene
            self.turn(turn)
        except Exception:
            self.guide = {}
            self._wipe()
            self._render()
            raise

    def turn(self, turn: Turn) -> None:
        """Render what has been drawn, turned this far from its own angle if it is in space."""
        if self._own_angle:
            elevation, azimuth = self._own_angle
            tilt, spin = turn
            self.ax.view_init(min(max(elevation + tilt, -_OVERHEAD), _OVERHEAD), azimuth + spin)
        self._render()
        self.guide = guide(self.ax, self.cell, self._scene)

    @property
    def tilts(self) -> tuple[float, float] | None:
        """The least and the most that a view in space can be tilted from its own angle."""
        if not self._own_angle:
            return None
        elevation, _ = self._own_angle
        return -_OVERHEAD - float(elevation), _OVERHEAD - float(elevation)

    def _angle(self) -> tuple[float, float] | None:
        return (self.ax.elev, self.ax.azim) if self.view.projection else None

    def _fill(self, scene: Scene) -> None:
        if self._new_angle:
            self.ax.view_init(*self._new_angle)
        before = set(self.figure.axes)
        try:
            self.view.draw(scene, self.ax)
            for axis, ends in self.view.fixed.items():
                show_range(self.ax, axis, ends if self.view.projection else padded(*ends))
        finally:
            self.extra_axes = [ax for ax in self.figure.axes if ax not in before]

    def coordinates(self, across: float, down: float) -> tuple[float, float] | None:
        """The data at a position given as fractions of the panel, if it is within the axes."""
        x, y, width, height = self.cell
        inches = np.array([x + across * width, y + (1 - down) * height])
        point = inches * style.POINTS_PER_INCH
        if not self.ax.bbox.contains(*point):
            return None
        return tuple(self.ax.transData.inverted().transform(point))

    def _empty(self) -> None:
        if self.view.foreign:
            self._wipe()
            return
        for artist in self._data():
            artist.remove()

    def _wipe(self) -> None:
        for ax in self.extra_axes:
            ax.remove()
        self.extra_axes = []
        live_axes.wipe(self.ax)
        self.ax.set_position(self.position)
        if self._new_angle:
            self.ax.view_init(*self._new_angle)

    def _data(self) -> list[Artist]:
        """The artists of the front layer: all but the frame, the key and any backdrop."""
        ax = self.ax
        frame = [ax.patch, *ax.spines.values()]
        frame += matplotlib_private.each_axis(ax)
        frame += matplotlib_private.titles(ax)
        frame += live_axes.backdrop_artists(ax)
        legend = ax.get_legend()
        if legend and is_key(legend):
            frame.append(legend)
        return [artist for artist in ax.get_children() if artist not in frame]

    def _render(self) -> None:
        ax = self.ax
        data = [artist for artist in self._data() if artist.get_visible()]
        ax.apply_aspect()
        signature = self._signature()
        if signature != self.signature:
            for artist in data:
                artist.set_visible(False)
            try:
                self.back = self._svg([ax])
                self.signature = signature
            finally:
                for artist in data:
                    artist.set_visible(True)
        for artist in data:
            matplotlib_private.project(artist)
        data = [*sorted(data, key=Artist.get_zorder), *self.extra_axes]
        quick = None if self.view.foreign else strokes(data, ax.bbox, self.figure.bbox.height)
        self.front = f"<svg {_SVG} {self._window()}>{quick}</svg>" if quick else self._svg(data)

    def _signature(self) -> object:
        """Everything that decides how the frame looks."""
        ax = self.ax
        legend = ax.get_legend()
        parts: list[object] = [ax.get_position().bounds, ax.get_facecolor(), ax.axison]
        parts.append(legend.get_label() if legend else None)
        parts += [title.get_text() for title in matplotlib_private.titles(ax)]
        parts += live_axes.backdrop_artists(ax)
        if self.view.projection:
            parts += [ax.elev, ax.azim]
        for axis in matplotlib_private.each_axis(ax):
            parts += [tuple(axis.get_view_interval()), axis.get_scale(), axis.get_label_text()]
            if self.view.foreign:
                ticks = axis.get_majorticklocs()
                parts += [line.get_visible() for line in axis.get_gridlines()]
                parts += [tuple(ticks), axis.get_major_formatter().format_ticks(ticks)]
        return parts

    def _svg(self, artists: Iterable[Artist]) -> str:
        text = io.StringIO()
        width, height = self.figure.bbox.size
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        renderer = RendererSVG(width, height, text, metadata=blank)
        # `rc_context` would copy every setting, for every layer.
        settings: Any = rcParams
        usual = {name: settings[name] for name in _SVG_SETTINGS}
        settings.update(_SVG_SETTINGS)
        try:
            for artist in artists:
                artist.draw(renderer)
        finally:
            settings.update(usual)
        renderer.finalize()
        return _WINDOW.sub(self._window(), text.getvalue(), count=1)

    def _window(self) -> str:
        """The attributes that show this panel's part of the figure."""
        x, y, across, up = (style.POINTS_PER_INCH * inches for inches in self.cell)
        corner = f"{x:g} {self.figure.bbox.height - y - up:g}"
        return f'width="{across:g}" height="{up:g}" viewBox="{corner} {across:g} {up:g}"'
