"""The key: a legend above the axes, where it hides no data."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from . import style
from .symbols import width_in_letters

# A label, ready for Matplotlib (see `style.plain`), and the style of the line beside it.
Entry = tuple[str, style.Look]

# With more entries there is no key. A choice: it would take the room of the picture.
MAX_ENTRIES = 12

# Each size of type in points, largest first, with the rows of it that an explorer has room for.
_SIZES_AND_ROWS = ((9, 3), (8, 3), (7, 4))

# Estimates of an entry's width in inches, which spare us laying out the text to measure it.
_ESTIMATED_AT = 9  # points
_SAMPLE_WIDTH = 0.34  # the sample of line, and the gaps on both sides of the label
_LETTER_WIDTH = 0.066

# The inches by which a key may pass the right of its axes: less than a panel's usual margin.
_OVERHANG = 0.15

_TAG = "key"  # begins the label of our legends, to tell them from a student's own


def key(ax: Axes, entries: Sequence[Entry]) -> None:
    """Give the axes a key, unless they have this very one already."""
    legend = ax.get_legend()
    identity = f"{_TAG} {entries}"
    if legend is not None:
        if legend.get_label() == identity:
            return
        legend.remove()
    if not 0 < len(entries) <= MAX_ENTRIES:
        return
    room = ax.get_position(original=True).width * ax.figure.bbox.width / ax.figure.dpi
    size, columns = _size_and_columns([label for label, _ in entries], room)
    place: dict[str, Any] = {"loc": "lower left", "bbox_to_anchor": (0, 1)}
    if ax.name == "3d":  # Axes in space shrink to a square in the middle of their room.
        place = {"loc": "lower center", "bbox_to_anchor": (0.55, 1)}
    legend = ax.legend(
        [Line2D([], [], **look) for _, look in entries],
        [label for label, _ in entries],
        ncols=columns,
        fontsize=size,
        frameon=False,
        borderaxespad=0.2,
        borderpad=0,
        handlelength=1.3,
        handletextpad=0.4,
        columnspacing=0.9,
        labelspacing=0.2,
        **place,
    )
    legend.set_label(identity)


def is_key(legend: Legend) -> bool:
    """Whether `key` made this legend."""
    return str(legend.get_label()).startswith(_TAG)


def _size_and_columns(labels: list[str], room: float) -> tuple[int, int]:
    """The largest type in which the rows do not overflow, or failing that the smallest."""
    widths = [_SAMPLE_WIDTH + _LETTER_WIDTH * width_in_letters(label) for label in labels]
    for size, rows in _SIZES_AND_ROWS:
        columns = _most_columns(widths, size, room)
        if rows * columns >= len(labels):
            break
    return size, columns


def _most_columns(widths: list[float], size: int, room: float) -> int:
    """How many columns fit in `room` inches. Matplotlib fills one column after another."""
    for count in range(len(widths), 1, -1):
        total = sum(max(column) for column in np.array_split(widths, count))
        if size / _ESTIMATED_AT * total <= room + _OVERHANG:
            return count
    return 1
