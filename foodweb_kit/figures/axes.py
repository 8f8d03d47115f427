"""`axes`: empty axes in the course's style."""

import re
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, ScalarFormatter

from foodweb_kit.errors import ModelError

from . import matplotlib_private, style
from .described_figure import DescribedFigure

# A choice: six axes across a page are each about an inch and a half wide, with their labels.
_MAX_COLUMNS = 6

# Ticks use a power of ten when the axis is of this order or beyond. A choice: by then the row of
# zeros is hard to count.
_POWER_LIMITS = (-3, 5)

# The width of a tick's character in points: a digit of DejaVu Sans is 0.64 of the 9-point size.
_CHARACTER_WIDTH = 5.8

# The two walls and the floor of axes in space differ a little, so that the corner can be seen.
_WALL_GREYS = (0.965, 0.985, 0.94)


def axes(description: str = "", columns: int = 1, *, projection: str | None = None) -> Any:
    """Empty axes in the course's style, to draw on or to pass as `ax`.

    Args:
        description: What the figure shows, for readers who cannot see it.
        columns: How many axes to put side by side. More than one come back as a list.
        projection: "3d" for three-dimensional axes.
    """
    from matplotlib import pyplot

    if not isinstance(description, str) or columns not in range(1, _MAX_COLUMNS + 1):
        raise ModelError(
            f'Give a description and 1 to {_MAX_COLUMNS} columns: axes("Two runs.", columns=2).'
        )
    size = _inches(columns, projection)
    figure = pyplot.figure(figsize=size, layout="constrained", FigureClass=DescribedFigure)
    figure.set_label(description)
    made = [figure.add_subplot(1, columns, i + 1, projection=projection) for i in range(columns)]
    for ax in made:
        dress(ax)
    if projection == "3d":  # The layout engine overlooks the label of the upright axis.
        figure.set_layout_engine("constrained", rect=(0, 0.03, 0.95, 0.97))
    return made[0] if columns == 1 else made


def given_or_new(ax: Axes | None, projection: str | None = None) -> Axes:
    """The axes that a caller passed as `ax`, or new ones if there were none."""
    if ax is None:
        return axes(projection=projection)
    if not isinstance(ax, Axes):
        raise ModelError(f"`ax` must be Matplotlib axes, not a {type(ax).__name__}. Use fw.axes().")
    return ax


def in_space(ax: Any) -> bool:
    """Whether axes are three-dimensional."""
    return getattr(ax, "name", "") == "3d"


def dress(ax: Any) -> None:
    """Give fresh axes the course's style."""
    ax.set_prop_cycle(color=style.COLOURS)
    ax.tick_params(labelsize=9, color=style.GREY)
    if not in_space(ax):
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[["left", "bottom"]].set_color(style.GREY)
    else:
        _dress_space(ax)
    intervals = 3 if in_space(ax) else 5
    fewest = 2 if in_space(ax) else 3
    for axis in matplotlib_private.each_axis(ax):
        axis.set_major_locator(MaxNLocator(intervals, steps=[1, 2, 5, 10], min_n_ticks=fewest))
        formatter = _Ticks(useOffset=False)
        formatter.set_powerlimits(_POWER_LIMITS)
        axis.set_major_formatter(formatter)
        matplotlib_private.treat_ticks_as_default(axis)


def _dress_space(ax: Any) -> None:
    """Pale walls without a grid, which would tangle with the orbits, and labels close in."""
    ax.grid(False)
    ax.tick_params(pad=0)
    for axis, grey in zip(matplotlib_private.each_axis(ax), _WALL_GREYS, strict=True):
        axis.set_pane_color((grey, grey, grey, 1))
        axis.pane.set_edgecolor(style.PALE)
        axis.line.set_color(style.GREY)
        axis.labelpad = 0


def _inches(columns: int, projection: str | None) -> tuple[float, float]:
    """The width and height of a figure."""
    if columns == 1:
        return 6.2, (5.2 if projection else 3.7)
    if projection and columns == 2:
        return 9.2, 4.4
    return 9.2, (3.6 if columns == 2 else 3.1)


class _Ticks(ScalarFormatter):
    """Puts any power of ten in each label, because the key stands where a shared one would go."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        label = super().__call__(x, pos)
        shares_a_power = bool(super().get_offset()) and not self.get_useOffset()
        if not label or not shares_a_power:
            return label
        if not re.search("[1-9]", label):
            return "0"
        digits, power = f"{x:.6e}".split("e")
        return self.fix_minus(f"{float(digits):.7g}e{int(power)}")

    def format_ticks(self, values: Any) -> list[str]:
        """Labels with powers are long. If they would run together, every other one is left out."""
        labels = super().format_ticks(values)
        if not self._crowded(values, labels):
            return labels
        step = values[1] - values[0]
        return ["" if round(x / step) % 2 else text for x, text in zip(values, labels, strict=True)]

    def _crowded(self, values: Any, labels: list[str]) -> bool:
        axis: Any = self.axis
        ax = axis.axes
        has_powers = bool(super().get_offset()) and not self.get_useOffset()
        if not has_powers or in_space(ax) or axis is not ax.xaxis or len(values) < 2:
            return False
        if not isinstance(axis.get_major_locator(), MaxNLocator):  # They may be unevenly spaced.
            return False
        low, high = axis.get_view_interval()
        width = ax.bbox.width * style.POINTS_PER_INCH / ax.figure.dpi
        gap = width * abs((values[1] - values[0]) / (high - low))
        # Labels are centred, so half of each of two neighbours lies in the gap between them.
        characters = max(len(left + right) / 2 for left, right in pairwise(labels))
        return bool(characters * _CHARACTER_WIDTH > gap)

    def get_offset(self) -> str:
        return super().get_offset() if self.get_useOffset() else ""
