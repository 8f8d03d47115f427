"""Tags: a few characters written among the data, which an explorer can redraw quickly."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.transforms import ScaledTranslation, TransformedPatchPath

from . import style
from .live_axes import is_live

HALO_WIDTH = 3.5  # points; a choice, enough to part the letters from a line behind them

LETTER_WIDTH = 0.64  # of the size of type: the width of a digit in Matplotlib's usual font

# The shares of red, green and blue in the brightness of a colour (ITU-R BT.601), and the
# brightness above which dark type reads better than white, which is a choice by eye.
_LUMA = (0.299, 0.587, 0.114)
_BRIGHT = 0.55


class Tag(Text):
    """One line of upright text, centred on its height, with a white halo or without."""


def tag(
    ax: Axes,
    place: Any,
    text: str,
    size: float,
    shift: tuple[float, float] = (0, 0),
    halo: bool = True,
    **look: Any,
) -> Tag:
    """Write `text` at a place in the data, shifted by some points."""
    usual: style.Look = {"color": style.INK, "ha": "center", "zorder": 4, "clip_on": False}
    words = _blank(ax, halo, usual | look | {"size": size})
    transform = ax.transData
    if any(shift):
        right, up = (points / style.POINTS_PER_INCH for points in shift)
        transform = transform + ScaledTranslation(right, up, ax.figure.dpi_scale_trans)
    words.set_transform(transform)
    words.set_position(place)
    words.set_text(text)
    ax.add_artist(words)
    return words


def _blank(ax: Axes, halo: bool, look: style.Look) -> Tag:
    """A tag with this look. An explorer reuses last frame's, as `live_axes.line` does its lines."""
    by_look = vars(ax).setdefault("_fw_lines", {}) if is_live(ax) else {}
    alike: list[Tag] = by_look.setdefault(f"tag {halo} {look}", [])
    spare = next((old for old in alike if old.axes is None), None)
    if spare is None:
        spare = Tag(va="center_baseline", **look)
        spare.set_clip_path(TransformedPatchPath(ax.patch))
        spare.set_in_layout(False)
        spare.set_path_effects(halo_effects() if halo else [])
        alike.append(spare)
    return spare


def halo_effects() -> list[Any]:
    """Matplotlib's path effects for a halo."""
    return [withStroke(linewidth=HALO_WIDTH, foreground="white")]


def ink_on(shade: str) -> str:
    """The colour of type that can be read on this one."""
    brightness = sum(share * part for share, part in zip(_LUMA, to_rgb(shade), strict=True))
    return "black" if brightness > _BRIGHT else "white"
