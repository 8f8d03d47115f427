"""Draw an explorer's panels quickly, with the same Matplotlib code as a still figure.

Most of the cost of a Matplotlib figure is in its ticks and labels, and in turning it into
pixels. So each panel is sent as two SVG layers for the browser to paint: the frame, redrawn
only when it changes, and the data.
"""

import io
import re
import time
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.backends.backend_svg import RendererSVG

from foodweb_kit.figures import style
from foodweb_kit.figures.scene import Scene

from .svg import DETAIL, strokes
from .views import View

_POINTS = 72  # to the inch; at this resolution Matplotlib's pixels are SVG's units
_WINDOW = re.compile(r'width="[^"]*" height="[^"]*" viewBox="[^"]*"')
_SVG = 'xmlns="http://www.w3.org/2000/svg"'
_FRAME = 0.04  # seconds of drawing that a drag can bear
_HEIGHT = 3.4
_MARGINS = (0.76, 0.5, 0.22, 0.55)  # left, bottom, right and top, in inches
_SPACE = (0.05, 0.3, 0.5, 0.22)
_BARE = (0.12, 0.1, 0.02, 0.55)


def make_panels(views: Sequence[View]) -> tuple[style.DescribedFigure, list["Panel"], int]:
    """One figure with a panel for each view, and the number of panels in a row."""
    columns = len(views) if len(views) < 4 else 2 if len(views) == 4 else 3
    rows, width = -(-len(views) // columns), (6.2, 4.6, 3.3)[columns - 1]
    figure = style.DescribedFigure(figsize=(columns * width, rows * _HEIGHT), dpi=_POINTS)
    corners = (
        (i % columns * width, (rows - 1 - i // columns) * _HEIGHT) for i in range(len(views))
    )
    panels = [
        Panel(figure, view, (x, y, width, _HEIGHT))
        for view, (x, y) in zip(views, corners, strict=True)
    ]
    return figure, panels, columns


def affordable(panels: list["Panel"]) -> list["Panel"]:
    """The quickest panel, and as many more as have lately fitted into one frame's time."""
    ranked = sorted(panels, key=lambda panel: panel.cost)
    totals = list(accumulate(panel.cost for panel in ranked))
    return [x for x in panels if x is ranked[0] or totals[ranked.index(x)] < _FRAME]


class Panel:
    """One view's axes, and its latest SVG layers `back` and `front`."""

    def __init__(self, figure: Any, view: View, cell: tuple[float, float, float, float]) -> None:
        self.figure, self.view, self.cell = figure, view, cell
        x, y, width, height = cell
        margins = _SPACE if view.projection else _BARE if view.bare else _MARGINS
        left, bottom, right, top = margins
        inches = (x + left, y + bottom, width - left - right, height - bottom - top)
        self.position = inches / figure.get_size_inches()[[0, 1, 0, 1]]
        self.ax = figure.add_axes(self.position, projection=view.projection)
        style.dress(self.ax)
        if not view.foreign:
            style.held_limits[self.ax] = {}
            style.fixed_limits[self.ax] = view.fixed
        self.extra_axes: list[Any] = []
        self.signature: object = None
        self.back = self.front = ""
        self.timings = [0.0]

    @property
    def cost(self) -> float:
        """The seconds that a frame takes, passing over the odd slow one."""
        return min(self.timings)

    def forget_limits(self) -> None:
        """Let the next frame choose its limits afresh."""
        style.held_limits.get(self.ax, {}).clear()

    def draw(self, scene: Scene) -> None:
        """Redraw the view. If that fails the panel is left empty."""
        start = time.perf_counter()
        self._empty()
        before = set(self.figure.axes)
        try:
            try:
                self.view.draw(scene, self.ax)
                for axis, ends in self.view.fixed.items():
                    style.show_range(
                        self.ax, axis, ends if self.view.projection else style.padded(*ends)
                    )
            finally:
                self.extra_axes = [ax for ax in self.figure.axes if ax not in before]
            self._render()
        except Exception:
            self._empty()
            self._render()
            raise
        self.timings = [self.timings[-1], time.perf_counter() - start]

    def turn(self, across: float, down: float) -> None:
        """Turn a three-dimensional view, by a drag measured in widths of the panel."""
        self.ax.view_init(min(max(self.ax.elev + 180 * down, -90), 90), self.ax.azim - 240 * across)
        self._render()

    def coordinates(self, across: float, down: float) -> tuple[float, float] | None:
        """The data at a position given as fractions of the panel, if it is within the axes."""
        x, y, width, height = self.cell
        point = ((x + across * width) * _POINTS, (y + (1 - down) * height) * _POINTS)
        if not self.ax.bbox.contains(*point):
            return None
        return tuple(self.ax.transData.inverted().transform(point))

    def _empty(self) -> None:
        if not self.view.foreign:
            for artist in self._data():
                artist.remove()
            return
        for ax in self.extra_axes:
            ax.remove()
        self.extra_axes = []
        self.ax.clear()
        self.ax.set_position(self.position)
        style.dress(self.ax)

    def _data(self) -> list[Artist]:
        ax, legend = self.ax, self.ax.get_legend()
        fixed = [ax.patch, *ax.spines.values(), *ax._axis_map.values(), *self._titles()]
        fixed += [legend] if legend and legend.get_label().startswith(style.KEY) else []
        fixed += style.backdrops.get(ax, (None, []))[1]
        return [artist for artist in ax.get_children() if artist not in fixed]

    def _titles(self) -> list[Any]:
        return [self.ax.title, self.ax._left_title, self.ax._right_title]

    def _render(self) -> None:
        ax, data = self.ax, [artist for artist in self._data() if artist.get_visible()]
        ax.apply_aspect()
        signature = self._signature()
        if signature != self.signature:
            for artist in data:
                artist.set_visible(False)
            try:
                self.back, self.signature = self._svg([ax]), signature
            finally:
                for artist in data:
                    artist.set_visible(True)
        for artist in data:
            if hasattr(artist, "do_3d_projection"):
                artist.do_3d_projection()
        data = [*sorted(data, key=Artist.get_zorder), *self.extra_axes]
        quick = None if self.view.foreign else strokes(data, ax.bbox, self.figure.bbox.height)
        self.front = f"<svg {_SVG} {self._window()}>{quick}</svg>" if quick else self._svg(data)

    def _signature(self) -> object:
        """Everything that decides how the frame looks."""
        ax, legend = self.ax, self.ax.get_legend()
        parts: list[object] = [ax.get_position().bounds, ax.get_facecolor(), ax.axison]
        parts += [legend and legend.get_label(), *(title.get_text() for title in self._titles())]
        parts += style.backdrops.get(ax, (None, []))[1]
        parts += [ax.elev, ax.azim] if self.view.projection else []
        for axis in ax._axis_map.values():
            parts += [tuple(axis.get_view_interval()), axis.get_scale(), axis.get_label_text()]
            if self.view.foreign:
                ticks = axis.get_majorticklocs()
                parts += [tuple(ticks), axis.get_major_formatter().format_ticks(ticks)]
        return parts

    def _svg(self, artists: Iterable[Artist]) -> str:
        text, (width, height) = io.StringIO(), self.figure.bbox.size
        blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        renderer = RendererSVG(width, height, text, metadata=blank)
        usual, rcParams["path.simplify_threshold"] = rcParams["path.simplify_threshold"], DETAIL
        try:
            for artist in artists:
                artist.draw(renderer)
        finally:
            rcParams["path.simplify_threshold"] = usual
        renderer.finalize()
        return _WINDOW.sub(self._window(), text.getvalue(), count=1)

    def _window(self) -> str:
        """The attributes that show this panel's part of the figure."""
        x, y, across, up = (_POINTS * inches for inches in self.cell)
        corner = f"{x:g} {self.figure.bbox.height - y - up:g}"
        return f'width="{across:g}" height="{up:g}" viewBox="{corner} {across:g} {up:g}"'
