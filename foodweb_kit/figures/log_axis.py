"""A logarithmic axis that can show any density, however small."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, Locator, MaxNLocator, NullLocator

from foodweb_kit.arrays import Array

from .axes import dress
from .axis_limits import limits
from .live_axes import fixed_limits, held_spreads, is_live

# Floats end near 1e-308 and 1e308, and Matplotlib needs room beyond the data for margins and
# ticks. Past this power of ten either way, the logarithms are drawn on a linear axis.
_FURTHEST_POWER = 200

# `limits` leaves no margin below a low end of exactly 0, which here is a density of 1. Any shift
# too small to see avoids that.
_OFF_ZERO = 1e-9

# The room above the next whole power of ten, as a share of the axis: enough for a line's width.
_HEADROOM = 0.04

# Ticks from 0.001 to 10000 are written out in full. A choice: beyond, zeros are hard to count.
_LOWEST_PLAIN = -3
_HIGHEST_PLAIN = 4

# An axis of fewer decades has at most three powers of ten, so it also gets ticks at 2 and 5.
_FEW_DECADES = 2.2

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def use_log_axis(ax: Axes, logs: list[Array], label: str) -> tuple[list[Array], str]:
    """Set up the axis for these base-10 logarithms; returns the curves and label to use."""
    logs = [np.where(np.isfinite(curve), curve, np.nan) for curve in logs]
    low, high = _powers_shown(ax, np.concatenate(logs))
    if low < -_FURTHEST_POWER or high > _FURTHEST_POWER:
        if ax.get_yscale() != "linear":
            ax.set_yscale("linear")
            dress(ax)
        if is_live(ax):
            ax.set_ylim(low, high)
        return logs, f"log10 of {label}"
    if ax.get_yscale() != "log":
        ax.set_yscale("log")
        ax.yaxis.set(major_locator=_Decades(), minor_locator=NullLocator())
        ax.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    if is_live(ax):
        ax.set_ylim(10**low, 10**high)
    return [10**curve for curve in logs], f"{label} (log scale)"


def _powers_shown(ax: Axes, logs: Array) -> tuple[float, float]:
    """The powers of ten at the ends of the axis. The data are given at least one decade."""
    known = logs[~np.isnan(logs)]
    if not len(known):
        known = np.zeros(1)
    low = known.min()
    high = max(known.max(), low + 1)
    if not is_live(ax):
        return low, high
    if "y" in fixed_limits[ax]:
        low, high = np.log10(fixed_limits[ax]["y"])
        return low, high
    # A deep trough must not push the top up by many decades too.
    _, held_high = held_spreads[ax].get("y", (low, high))
    ceiling = np.ceil(max(high, held_high))
    low, high = limits(ax, "y", low - _OFF_ZERO, high)
    return low, min(high, ceiling + _HEADROOM * (ceiling - low))


class _Decades(Locator):
    """Ticks at round powers of ten, or at 1, 2 and 5 times them over a short range."""

    def __call__(self) -> Any:
        assert self.axis is not None
        low, high = np.log10(self.axis.get_view_interval())
        if high - low < _FEW_DECADES and low > _LOWEST_PLAIN and high < _HIGHEST_PLAIN:
            decades = 10.0 ** np.arange(_LOWEST_PLAIN, _HIGHEST_PLAIN + 1)
            return np.outer(decades, [1, 2, 5]).ravel()
        powers = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)
        return np.power(10.0, powers)


def _power_of_ten(value: float, _: object) -> str:
    if 10.0**_LOWEST_PLAIN <= value <= 10.0**_HIGHEST_PLAIN:
        return f"{value:g}"
    return "10" + f"{np.log10(value):.0f}".translate(_SUPERSCRIPTS)
