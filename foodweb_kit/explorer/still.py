"""An explorer as a still picture: its sliders at their values, above its panels."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from matplotlib.axes import Axes
from PIL import Image

from foodweb_kit.arguments import shorten
from foodweb_kit.figures import style
from foodweb_kit.figures.described_figure import DescribedFigure, drawing, picture_output, pixels

HOW_TO_WAKE = "This is a still picture. To wake the sliders, run the notebook: Run > Run All Cells."

# The layout of one slider, in inches. These are choices, to look like the live control.
_ROW = 0.3
_COLUMN = 4.6
_LABEL_ENDS = 2.3
_TRACK_STARTS = 2.45
_TRACK_LENGTH = 1.35
_VALUE_STARTS = 3.95
_FONT = 9.5  # points
_LONGEST_LABEL = 32  # About as many characters as fit before the track.


@dataclass(frozen=True)
class Setting:
    """One slider: its words, its value, and how far along the track its handle is, from 0 to 1."""

    label: str
    value: float
    along: float


@dataclass(frozen=True)
class Still:
    """What an explorer has on show.

    Attributes:
        caption: The settings in words.
        reading: The summary of the model's state, or what went wrong.
        code: The line of code that gives the model.
    """

    figure: DescribedFigure
    settings: Sequence[Setting]
    caption: str
    reading: str
    code: str

    def output(self, note: str = "") -> tuple[dict[str, Any], dict[str, Any]]:
        """The picture, with any note under its sliders, as a notebook output and its metadata."""
        with drawing:
            picture = pixels(self.figure)
            description = repr(self.figure)
            if self.settings:
                picture = _stacked(self._sliders(note), picture)
        if self.caption:
            description += f" Settings: {self.caption}."
        return picture_output(picture, description)

    def _sliders(self, note: str) -> Image.Image:
        width = self.figure.get_figwidth()
        columns = max(1, int(width / _COLUMN))
        rows = math.ceil(len(self.settings) / columns) + bool(note)
        strip = DescribedFigure(figsize=(width, rows * _ROW))
        ax = strip.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(rows - 0.5, -0.5))
        ax.set_axis_off()
        for k, setting in enumerate(self.settings):
            row, column = divmod(k, columns)
            _draw_slider(ax, setting, column * _COLUMN, row)
        _write(ax, width / 2, rows - 1, note, ha="center", style="italic")
        with warnings.catch_warnings():
            # The live slider has the browser's fonts, so its label deserves no warning.
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            return pixels(strip)


def _draw_slider(ax: Axes, setting: Setting, left: float, row: int) -> None:
    start = left + _TRACK_STARTS
    _write(ax, left + _LABEL_ENDS, row, _fitted(setting.label), ha="right")
    ax.plot([start, start + _TRACK_LENGTH], [row, row], color=style.PALE, lw=3)
    ax.plot(start + setting.along * _TRACK_LENGTH, row, "o", ms=11, mfc="white", mec=style.GREY)
    _write(ax, left + _VALUE_STARTS, row, f"{setting.value:g}")


def _fitted(label: str) -> str:
    """A label cut to fit, but with its last word, which is usually the symbol."""
    if len(label) <= _LONGEST_LABEL:
        return label
    meaning, _, symbol = label.rpartition(" ")
    room = max(_LONGEST_LABEL - len(symbol), len("..."))
    return f"{shorten(meaning, room)} {symbol}"


def _write(ax: Axes, x: float, row: int, words: str, **options: Any) -> None:
    ax.text(x, row, words, va="center", size=_FONT, color=style.INK, parse_math=False, **options)


def _stacked(upper: Image.Image, lower: Image.Image) -> Image.Image:
    both = Image.new("RGB", (lower.width, upper.height + lower.height), "white")
    both.paste(upper)
    both.paste(lower, (0, upper.height))
    return both
