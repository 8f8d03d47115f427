"""Where an axis begins and ends."""

import math
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from .axes import in_space
from .live_axes import fixed_limits, held_spreads

Ends = tuple[float, float]

# An explorer holds its limits while the data fill more than this share of them. They are choices
# by eye: with larger shares the axes jump more often, and with smaller the picture can be tiny.
_LEAST_FILLED = 0.125
_LEAST_FILLED_IN_SPACE = 0.2

# The room left beyond the data, as a share of their span. A still figure needs only enough for
# its marks. An explorer leaves a little more, for the settings that it has not tried.
_STILL_MARGIN = 0.06
_HELD_MARGIN = 0.1

# When limits cannot be held, an end steps to one of these times a power of ten. A choice: each
# is about 1.5 times the last, so that a jump is neither frequent nor wasteful of room.
_ROUND_STEPS = (1, 1.5, 2, 3, 5, 7, 10)

# The room below zero, as a share of the top: enough to show a line or a mark that lies on an axis.
_BELOW_ZERO = 0.03

# Floats overflow near 1.8e308. This leaves a wide margin for the arithmetic of limits and ticks.
_LARGEST_SHOWN = 1e290

# While an explorer surveys its sliders' ranges, this is told what each axis is asked to show.
surveyor: ContextVar[Callable[[str, Ends], None] | None] = ContextVar("surveyor", default=None)


def limits(ax: Axes, axis: str, low: float, high: float) -> Ends:
    """Limits that show `low` to `high`.

    An explorer has the same limits for all data that fit them reasonably well, so that what
    moves under the slider is the picture and not the axes. Other data get round limits.
    """
    if axis in fixed_limits.get(ax, ()):
        return fixed_limits[ax][axis]
    if not high > low:
        low, high = _widened(low, high)
    if ax not in held_spreads:
        return _rounded_out(low, high, _STILL_MARGIN)
    report = surveyor.get()
    if report:
        report(axis, (low, high))
    if axis not in held_spreads[ax]:
        return _stepped_out(low, high)
    bottom, top = _rounded_out(*held_spreads[ax][axis], _HELD_MARGIN)
    if low < bottom or high > top:
        stepped_bottom, stepped_top = _stepped_out(low, high)
        bottom = stepped_bottom if low < bottom else bottom
        top = stepped_top if high > top else top
    least = _LEAST_FILLED_IN_SPACE if in_space(ax) else _LEAST_FILLED
    if high - low < least * (top - bottom):
        return _stepped_out(low, high)
    return bottom, top


def shared_spread(first: Ends, others: list[Ends], least: float) -> Ends:
    """The range that covers `first` and as many others as let it fill the share `least`."""
    low, high = first
    widest = (high - low) / least
    for other in sorted(others, key=lambda ends: max(ends[1], first[1]) - min(ends[0], first[0])):
        if max(high, other[1]) - min(low, other[0]) <= widest:
            low = min(low, other[0])
            high = max(high, other[1])
    return low, high


def _stepped_out(low: float, high: float) -> Ends:
    """Round limits, which are the same for all data of about this size."""
    span = high - low
    margin = span * _STILL_MARGIN
    if low == 0:
        return 0.0, _round_above(high + margin)
    if low < 0 <= high:
        return -_round_above(margin - low), _round_above(high + margin)
    unit = 10.0 ** math.floor(math.log10(span))
    return math.floor((low - margin) / unit) * unit, math.ceil((high + margin) / unit) * unit


def _round_above(size: float) -> float:
    unit = 10.0 ** math.floor(math.log10(size))
    return next((step * unit for step in _ROUND_STEPS if step * unit >= size), size)


def _widened(low: float, high: float) -> tuple[float, float]:
    """A range for data that have no spread."""
    if low == 0:
        return low, low + 1
    return low - abs(low) / 2, high + abs(high) / 2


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
