"""Where an axis begins and ends."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .live_axes import fixed_limits, held_limits

# An explorer keeps its limits while the data fill more than this share of them. A choice: with a
# larger share the axes jump more often, and with a smaller one the picture can become tiny.
_LEAST_FILLED = 0.3

# The room left beyond the data, as a share of their span. A still figure needs only enough for
# its marks. An explorer leaves some for the data to grow into, and more once they have proved
# that they move, so that the axes seldom jump.
_STILL_MARGIN = 0.06
_FIRST_MARGIN = 0.15
_LATER_MARGIN = 0.4

# The room below zero, as a share of the top: enough to show a line or a mark that lies on an axis.
_BELOW_ZERO = 0.03

# Floats overflow near 1.8e308. This leaves a wide margin for the arithmetic of limits and ticks.
_LARGEST_SHOWN = 1e290


def limits(ax: Axes, axis: str, low: float, high: float) -> tuple[float, float]:
    """Limits that show `low` to `high`.

    An explorer keeps its limits for as long as the data fit them reasonably well, so that
    what moves under the slider is the picture and not the axes.
    """
    if axis in fixed_limits.get(ax, ()):
        return fixed_limits[ax][axis]
    if not high > low:
        low, high = _widened(low, high)
    held = held_limits.get(ax)
    if held is None:
        return _rounded_out(low, high, _STILL_MARGIN)
    if axis not in held:
        held[axis] = _rounded_out(low, high, _FIRST_MARGIN)
    elif not _still_suit(held[axis], low, high):
        held[axis] = _rounded_out(low, high, _LATER_MARGIN)
    return held[axis]


def _widened(low: float, high: float) -> tuple[float, float]:
    """A range for data that have no spread."""
    if low == 0:
        return low, low + 1
    return low - abs(low) / 2, high + abs(high) / 2


def _still_suit(old: tuple[float, float], low: float, high: float) -> bool:
    old_low, old_high = old
    inside = old_low <= low and high <= old_high
    return inside and high - low > _LEAST_FILLED * (old_high - old_low)


def _rounded_out(low: float, high: float, share: float) -> tuple[float, float]:
    """The range with a margin, rounded outwards at the span's second digit. Zero stays zero."""
    span = high - low
    margin = span * share
    unit = 10 ** math.floor(math.log10(span)) / 10
    bottom = 0.0 if low == 0 else math.floor((low - margin) / unit) * unit
    top = math.ceil((high + margin) / unit) * unit
    return bottom, top


def show_range(ax: Axes, axis: str, ends: Any) -> None:
    """Set the limits of "x", "y" or "z", which is slow, unless they are so already."""
    automatic = getattr(ax, f"get_autoscale{axis}_on")()
    if automatic or getattr(ax, f"get_{axis}lim")() != tuple(ends):
        getattr(ax, f"set_{axis}lim")(*ends)


def padded(low: float, high: float) -> tuple[float, float]:
    """Limits with a sliver of room below zero, so that what lies on an axis can be seen."""
    if low == 0:
        return -_BELOW_ZERO * high, high
    return low, high


def highest(*groups: ArrayLike) -> float:
    """The largest finite value in any group, or 0."""
    values = np.concatenate([np.ravel(group) for group in groups])
    largest = values[np.isfinite(values)].max(initial=0)
    return float(min(largest, _LARGEST_SHOWN))
